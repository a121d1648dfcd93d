import json
import os
import shlex
import subprocess
import sys
from dataclasses import replace

import pytest

from certify.all_sizes.stated import CODE_AGREES
from certify.claims.experiments import expectations
from certify.claims.experiments.instances import mcfl_cases
from certify.claims.review import paper
from certify.claims.statement import Settings
from certify.claims.statements import lemma_6, lemma_7
from certify.report.paper.details import KINDS, paper_blocks
from reductions import from_dict
from solvers import solve

pytestmark = pytest.mark.slow

IDS = {
    "hard-capacities",
    *(f"lemma-{n}" for n in range(1, 13)),
    *(f"theorem-{n}" for n in range(1, 5)),
}


def test_every_statement_has_a_verdict_of_the_right_strength(review):
    verdicts = {claim.id: claim.verdict for claim in review.claims}
    for_all_sizes = {*(f"lemma-{n}" for n in (3, 7, 8, 10, 12)), "theorem-1", "theorem-4"}
    assert verdicts == {
        **dict.fromkeys(IDS, "checked"),
        **dict.fromkeys(for_all_sizes, "proved"),
        "lemma-11": "assumed",
    }
    assert all(CODE_AGREES in review[claim].assumes for claim in ("lemma-10", "theorem-4"))
    for claim in ("lemma-12", "theorem-1", "theorem-4"):
        assert "Lemma 11" in review[claim].assumes[0]
    proved = {claim.id for claim in review.claims if "Proved: " in claim.evidence}
    assert proved == {"lemma-2", "theorem-2", "theorem-3", *for_all_sizes}
    assert set(json.loads(json.dumps(review.to_dict()))) == {"claims", "findings"}


@pytest.mark.parametrize("number", range(1, 10))
def test_a_bound_has_its_tightest_instance(review, number):
    claim = review[f"lemma-{number}"]
    assert 0 < float(claim.values["tightness"]) <= 1
    from_dict(claim.witness["instance"])


def test_every_finding_has_a_witness(review):
    kinds = {kind: [f.claim for f in review.findings if f.kind == kind] for kind in KINDS}
    assert kinds["trap"] == ["lemma-10", "theorem-4", "theorem-4", "theorem-4"]
    assert kinds["slip"] == ["theorem-1", *(f"lemma-{n}" for n in (1, 2, 7, 10, 11, 12))]
    assert kinds["remark"] == [
        "theorem-1",
        "theorem-2",
        "hard-capacities",
        "theorem-3",
        "lemma-10",
        "lemma-12",
    ]
    assert all(finding.witness and finding.command for finding in review.findings)


@pytest.mark.parametrize(
    ("title", "figures"),
    [
        ("For o < 1", {"tree": "11/3", "opened": "13/3", "repaired": "11/3"}),
        ("The optima differ", {"unif-fl": "3", "srob": "2"}),
        ("CFL has no root", {"srob": "3", "cfl": "2"}),
        ("The paths of a VPN", {"vpn": "6", "srob": "5"}),
        ("A forest of MROB", {"mrob": "5", "srob": "4"}),
        ("Lemma 12 needs k", {"k": "2", "covered": "7"}),
        ("Lemma 2 sums", {"marked": "0", "all": "1/2"}),
        ("Lemma 7 ends", {"sum": "0", "C_pfl": "1"}),
        ("Lemma 10's clean-up", {"tree": "7", "repaired": "6"}),
        ("After Lemma 11", {"printed": "1/8", "needed": "1", "beta": "1/2"}),
        ("With hard cap", {"best_run": "309/10", "optimum": "99/5"}),
        ("1-MCFL", {"mcfl": "21", "1-mcfl": "22"}),
    ],
)
def test_the_witnesses_have_the_known_costs(review, title, figures):
    (finding,) = (f for f in review.findings if f.title.startswith(title))
    assert figures.items() <= finding.witness.items()
    assert solve(from_dict(finding.witness["instance"])).status == "optimal"


def test_a_finding_without_its_witness_is_not_listed(small, monkeypatch):
    run = lemma_7.multi_commodity_facility_location
    closed = {"locate": lambda table, chance: []}
    monkeypatch.setattr(lemma_7, run.__name__, lambda *given: run(*given, **closed))
    assert paper("lemma-7").findings == ()


@pytest.fixture
def printed(review, gapcheck, monkeypatch):
    def run(*arguments, review=review):
        monkeypatch.setattr("certify.claims.review.paper", lambda *_, **__: review)
        return gapcheck("paper", *arguments)

    return run


def test_the_summary_is_one_screen_with_every_verdict(review, printed):
    lines = printed().out.splitlines()
    assert len(lines) < 30
    assert max(map(len, lines)) <= 100
    rows = {line.split()[0]: line for line in lines if line}
    for claim in review.claims:
        assert rows[claim.id].split()[1].rstrip("*") == claim.verdict
    starred = {claim for claim in IDS if "*" in rows[claim]}
    assert {"theorem-1", "lemma-10", "lemma-12", "theorem-4"} <= starred
    assert not {"lemma-3", "lemma-4"} & starred
    text = " ".join(lines)
    assert "7 proved (true for every input), 9 checked" in text
    assert "7 slips of print, 4 traps for a programmer and 6 remarks" in text


def test_the_summary_leads_to_a_claim_that_failed(review, printed):
    failed = replace(review["lemma-5"], verdict="refuted", command="gapcheck paper lemma-5 --deep")
    claims = tuple(failed if claim.id == failed.id else claim for claim in review.claims)
    run = printed(review=replace(review, claims=claims))
    assert run.status == 1
    assert "1 refuted (false, with a counterexample)" in " ".join(run.out.split())
    assert "Next: gapcheck paper lemma-5 --deep" in run.out
    assert "gapcheck paper --details --deep" in run.out


def test_the_details_have_every_command(printed):
    out = printed("--details").out
    assert all(f"$ gapcheck paper {claim}\n" in out for claim in IDS)
    assert "17 statements: 7 proved, 9 checked, 1 assumed; 17 findings" in out


def test_a_finding_has_one_line_in_the_details_and_the_rest_under_its_claim(review):
    summary = "\n".join(b for b in paper_blocks(review, in_full=False) if isinstance(b, str))
    listed = summary[summary.index("Traps for a programmer") : summary.index(" statements: ")]
    assert len(listed.splitlines()) == len(KINDS) + len(review.findings) + 1
    in_full = " ".join(" ".join(paper_blocks(review, in_full=True)).split())
    for finding in review.findings:
        assert f"{finding.title}\n" in listed
        _, after = in_full.split(" ".join(finding.detail.split()))
        assert after.split("reproduce: gapcheck paper ")[1].split()[0] == finding.claim


def test_the_lower_bounds_are_reported(review):
    bounds = {c.id: c.values["lower_bound"] for c in review.claims if "lower_bound" in c.values}
    assert bounds == {"theorem-2": "2.229", "lemma-6": "4", "theorem-3": "7"}


def test_jupyter_shows_the_table(review):
    assert "Traps for a programmer" in review._repr_html_()


@pytest.mark.parametrize("claim", ["lemma-4", "theorem-1"])
def test_a_claims_command_reproduces_it(review, small, gapcheck, claim):
    run = gapcheck(*shlex.split(review[claim].command)[1:], "--json", "--jobs", 1)
    assert run.status == 0
    assert run.json["claims"] == [review[claim].to_dict()]


def test_the_commands_in_the_evidence_run(review, gapcheck):
    steps = [s.text for s in review["theorem-1"].steps if s.text.startswith("Alone: ")]
    assert [gapcheck(*shlex.split(step)[2:]).status for step in steps] == [0, 0]


def test_workers_change_nothing(review, small):
    claims = ["lemma-6", "lemma-11"]
    assert paper(claims, jobs=2).claims == tuple(review[claim] for claim in claims)


def test_lemma_8_solves_each_instance_once_for_its_two_checks(small, monkeypatch):
    solved, real = [], expectations.solve_with_proof
    monkeypatch.setattr(expectations, "solve_with_proof", lambda x: solved.append(x) or real(x))
    assert paper("lemma-8")
    assert len(solved) == len(mcfl_cases(Settings()))


def test_a_process_that_derives_no_constant_does_not_load_sympy():
    script = "import sys, certify.claims.review; assert 'sympy' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_hash_seed_changes_nothing():
    script = (
        "import pytest, tests.claims.small as small; small.shrink(pytest.MonkeyPatch());"
        "from certify.cli import main; main()"
    )
    command = [sys.executable, "-c", script, "paper", "lemma-9", "--json", "--jobs", "1"]
    first, second = (
        subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert first == second


def test_the_seed_and_the_depth_are_used_and_reported(gapcheck):
    usual, other = (
        gapcheck("paper", "lemma-11", "--jobs", 1, *more).out for more in ([], ["--seed", 7])
    )
    assert "on 30 instances" in usual
    assert "reproduce: gapcheck paper lemma-11 --seed 7" in other
    assert other.replace(" --seed 7", "") != usual


def test_a_deep_search_has_more_instances(gapcheck):
    (claim,) = gapcheck("paper", "lemma-11", "--deep", "--json", "--jobs", 1).json["claims"]
    assert "on 300 instances" in claim["evidence"]
    assert claim["command"] == "gapcheck paper lemma-11 --deep"


def test_progress_reaches_the_end(small):
    seen = []
    paper(["lemma-11", "lemma-6"], progress=lambda *at: seen.append(at))
    assert (seen[0], seen[-1]) == ((0, 2), (2, 2))
    assert seen == sorted(seen)


def test_a_refutation_exits_with_1_and_shows_its_instance(small, gapcheck, monkeypatch, tmp_path):
    monkeypatch.setattr(lemma_6, "RATIO", "1.1")
    run = gapcheck("paper", "lemma-6", "--jobs", 1, "--html", tmp_path / "page.html")
    assert run.status == 1
    assert 'The counterexample:\n{\n  "problem": "mrob"' in run.out
    assert "The counterexample" in (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["lemma5"], "did you mean 'lemma-5'"), (["--html", "no/such/folder/page.html"], "no/such")],
)
def test_bad_input_is_refused_before_any_work(gapcheck, arguments, message):
    run = gapcheck("paper", *arguments)
    assert (run.status, run.out) == (2, "")
    assert message in run.err
