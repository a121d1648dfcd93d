import math
from dataclasses import replace
from fractions import Fraction

import pytest

from certify.ratios.api import ratio
from certify.report.paper.page import paper_page
from certify.report.run_pages import instance_figure, ratio_page, verification_page
from certify.verify.api import verify_reduction
from certify.verify.results import Counterexample
from reductions import SetCover, generate
from tests.claims.small import small_review
from tests.pictures.test_page import MARKUP, browser, opened, overflows  # noqa: F401

pytestmark = pytest.mark.slow

LOADED = "[...document.images].map(image => image.naturalWidth > 0)"


@pytest.fixture(scope="module")
def review():
    return small_review()


@pytest.fixture(scope="module")
def html(review):
    return paper_page(review)


@pytest.fixture(scope="module")
def ratios():
    return ratio("greedy", random=5)


@pytest.fixture(scope="module")
def refuted():
    held = verify_reduction(source="set-cover", target="srob", random=2)
    data = SetCover(elements=[MARKUP], sets={MARKUP: [MARKUP]}).to_dict()
    found = Counterexample(kind="optimum-not-preserved", message=MARKUP, data=data)
    return replace(held, verdict="refuted", counterexample=found)


@pytest.mark.parametrize("width", [340, 1280])
def test_the_papers_page(opened, review, html, width):  # noqa: F811
    tab = opened(html, width)
    assert not overflows(tab)
    assert tab.evaluate(LOADED) == [True] * 9
    assert tab.locator(".verdict").all_inner_texts() == [claim.verdict for claim in review.claims]
    listed = tab.locator("table", has=tab.locator("th", has_text="Finding"))
    assert listed.locator("tbody tr").count() == len(review.findings)
    assert tab.locator("p b", has_text="Finding").count() == len(review.findings)
    assert "1.10876" in tab.locator("table", has_text="Optima with checked proofs").inner_text()
    assert "F" in tab.locator("p sub").all_inner_texts()
    assert not {"_", "^"} & set("".join(tab.locator("h3 + p").all_inner_texts()))
    assert tab.locator("pre sub, pre sup").count() == 0
    tab.get_by_role("link", name="Findings").click()
    assert tab.evaluate("window.scrollY") > 0
    tab.get_by_role("link", name="Lemma 4", exact=True).click()
    assert tab.locator(":target").inner_text() == "Lemma 4"
    steps = tab.locator(":target ~ details").first
    assert "The left side reached" not in steps.inner_text()
    steps.locator("summary").click()
    assert "The left side reached" in steps.inner_text()
    tab.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
    assert not overflows(tab)


def test_the_page_is_the_same_each_time(review, html):
    assert paper_page(review) == html


@pytest.mark.parametrize("width", [340, 1280])
def test_the_pages_of_verify_and_ratio(opened, ratios, refuted, width):  # noqa: F811
    named = replace(ratios, methods=(replace(ratios.methods[0], method=MARKUP + "$^$"),))
    for page, images in ((verification_page(refuted), 1), (ratio_page(named), 2)):
        tab = opened(page, width)
        assert not overflows(tab)
        assert tab.evaluate(LOADED) == [True] * images
        assert tab.evaluate("window.ran") is None


@pytest.mark.parametrize(
    "change",
    [
        {"ratios": (1.0, math.inf), "worst": math.inf},
        {"ratios": (1.0,), "worst": Fraction(10**400), "guarantee": Fraction(10**400)},
        {"ratios": (1.0,) * 5000, "worst": Fraction(1), "guarantee": None},
        {"ratios": (), "worst": None, "worst_instance": None},
    ],
)
def test_odd_ratios_are_plotted(ratios, change):
    page = ratio_page(replace(ratios, methods=(replace(ratios.methods[0], **change),)))
    assert ("A dot is one instance" in page) == bool(change["ratios"])
    assert len(page) < 200_000


def test_what_cannot_be_drawn_is_left_out():
    large = generate("random-graph", params={"n": 300}).to_dict()
    assert instance_figure(large, "It") == instance_figure({"problem": "mine"}, "It") == []
    infeasible = SetCover(elements=[1], sets={"A": []}).to_dict()
    assert [figure.caption for figure in instance_figure(infeasible, "It")] == ["It."]


def test_the_commands_write_their_pages(gapcheck, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gapcheck("verify", "--from", "set-cover", "--to", "srob", "--random", 2, "--html", "a.html")
    gapcheck("ratio", "--method", "greedy", "--random", 2, "--html", "b.html")
    for name in ("a.html", "b.html"):
        assert ": holds</h1>" in (tmp_path / name).read_text(encoding="utf-8")
