"""How the parts of a claim add up to its verdict and its assumptions."""

import pytest

from certify import constants
from certify.claims.evidence import Evidence
from certify.claims.statement import Check, Statement
from tests.claims.small import refereed


def part(verdict, *assumes, supporting=False):
    return Check(str, [], lambda _: Evidence(verdict, "a part", assumes=assumes), supporting)


def stated(claim, *parts, **more):
    return Statement(id=claim, text="", gist="", checks=lambda _: parts, **more)


@pytest.mark.parametrize(
    ("parts", "verdict"),
    [
        ([part("proved"), part("checked")], "checked"),
        ([part("proved"), part("checked", supporting=True)], "proved"),
        ([part("proved"), part("undecided", supporting=True)], "undecided"),
        ([part("proved"), part("refuted", supporting=True), part("undecided")], "refuted"),
        ([part("checked", supporting=True)], "undecided"),
        ([], "undecided"),
    ],
)
def test_the_weakest_part_that_is_needed_decides(parts, verdict):
    assert refereed(stated("lemma-1", *parts)).verdict == verdict


@pytest.mark.parametrize(
    ("lemma", "verdict"), [("proved", "proved"), ("checked", "checked"), ("refuted", "undecided")]
)
def test_a_theorem_is_no_stronger_than_its_lemmas(lemma, verdict):
    lemmas = stated("lemma-1", part("proved")), stated("lemma-2", part(lemma))
    assert refereed(stated("theorem-1", part("proved"), rests_on=lemmas)).verdict == verdict


def test_a_claim_keeps_and_shows_every_assumption_once():
    first = stated("lemma-1", part("proved", "deepest"), assumes=("shared",))
    second = stated("lemma-2", part("checked", "aside", supporting=True), rests_on=(first,))
    own = part("proved", "own", "shared")
    claim = refereed(stated("theorem-1", own, rests_on=(second,), assumes=("shared",)))
    assert sorted(claim.assumes) == ["aside", "deepest", "own", "shared"]
    assert [claim.evidence.count(assumption) for assumption in claim.assumes] == [1, 1, 1, 1]


@pytest.mark.slow
@pytest.mark.parametrize("claim", ["lemma-2", "lemma-12", "theorem-1", "theorem-2", "theorem-3"])
def test_no_assumption_of_constants_is_dropped(review, claim):
    listed = constants(claim)[claim].assumes
    assert listed
    assert set(listed) <= set(review[claim].assumes)
    assert all(assumption in review[claim].evidence for assumption in listed)
