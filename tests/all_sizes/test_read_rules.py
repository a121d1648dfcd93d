import runpy
from functools import cache
from random import Random

import pytest

from certify.all_sizes import tactics
from certify.all_sizes.core.solver import Solver
from certify.all_sizes.read_rules import ReadRule
from certify.all_sizes.stated import has_statement
from reductions.rules import RULES
from reductions.rules.proved import BY_A_STATEMENT, FROM_THEIR_CODE
from reductions.rules.vertex_cover_to_set_cover import VertexCoverToSetCover
from tests.all_sizes import mutants, twins
from tests.all_sizes.mutants import is_proved
from tests.all_sizes.test_stated import cvc5_answer


@cache
def attempt(rule):
    return ReadRule(rule(), Solver()).attempt()


@pytest.mark.slow
@pytest.mark.parametrize("rule", FROM_THEIR_CODE, ids=lambda rule: rule.__name__)
def test_each_rule_that_is_listed_as_proved_is(rule):
    assert attempt(rule).reason is None


def test_a_search_that_assumes_what_it_should_prove_is_not_believed(monkeypatch):
    def circular(proof, claims, why, patient):
        return proof.assuming(claims[0])

    monkeypatch.setattr(tactics, "established", circular)
    assert "no proof was found" in ReadRule(VertexCoverToSetCover(), Solver()).attempt().reason


def test_the_rules_listed_with_a_statement_are_those_that_have_one():
    assert set(BY_A_STATEMENT) == set(filter(has_statement, RULES))


@pytest.mark.slow
def test_cvc5_confirms_most_obligations_and_denies_none():
    scripts = [o.smt for rule in FROM_THEIR_CODE for o in attempt(rule).obligations][::8]
    answers = [cvc5_answer(script) for script in scripts]
    assert set(answers) <= {"unsat", "unknown"}
    assert answers.count("unsat") > 0.7 * len(answers) > 20


WORDED = runpy.run_path(str(mutants.WORDED / "first.py"))


@pytest.mark.parametrize(
    "name",
    [
        *("CoverByAppending", "CoverByIndex", "CoverWithPrefixes", "CoverByDefaultdict"),
        *("ComplementByRemoving", "CliqueByPositions", "CliqueByNeighbours", "OneMoreColour"),
        *("HalfOfTheTotal", "DominateEdges"),
        *(
            pytest.param(name, marks=pytest.mark.slow)
            for name in ("CheapestFacility", "GareyJohnson")
        ),
    ],
)
def test_a_rule_is_proved_however_it_is_worded(name):
    assert attempt(WORDED[name]).reason is None


@pytest.mark.parametrize(
    "name",
    ["EveryEdgeIsCut", "HeavyEdgesAreCut", pytest.param("FirstMiddleLast", marks=pytest.mark.slow)],
)
def test_a_students_rule_is_proved_and_its_wrong_twin_is_not(name):
    assert is_proved(twins.right(name))
    assert not is_proved(twins.wrong(name))


@pytest.mark.slow
def test_no_mutant_that_running_refutes_is_proved():
    quick = ("Cover", "Complement", "Clique", "Closed", "Only", "OneMore", "Half")
    found = [m for m in mutants.mutants(mutants.WORDED / "first.py") if m[0].startswith(quick)]
    counts = mutants.campaign(Random(1).sample(found, 50))
    assert counts[True, False] > 30
    assert counts[False, True] > 0


def test_the_same_questions_are_asked_each_time():
    first, second = (ReadRule(WORDED["DominateEdges"](), Solver()).attempt() for _ in "ab")
    assert first == second
