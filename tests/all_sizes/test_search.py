from certify.all_sizes import search
from certify.all_sizes.core.proof import Proof
from certify.all_sizes.core.solver import Solver
from reductions.logic.binders import Paths, exists, for_all, total
from reductions.logic.steps import Have, NonNegative
from reductions.logic.terms import equal, implies, variable
from tests.logic.random_terms import SYMBOLS, A, B

p, e, q, s, k, w, c, z, r, h, f, g = SYMBOLS
x, y, b = variable(A), variable(A), variable(B)
NOTHING = Proof([], Solver())


def shown_by_a_guess(proof, slack):
    assert not search.tried(proof, NonNegative("", slack))
    guesses = search.guessed_charges(proof, slack)
    return any(search.tried(proof, NonNegative("", slack, charges=guess)) for guess in guesses)


def test_a_witness_is_guessed_as_the_one_to_charge():
    pairs, touched = total([x, b], q(x, b)), total([x], exists([b], q(x, b)))
    assert shown_by_a_guess(NOTHING, pairs - touched)
    assert not shown_by_a_guess(NOTHING, pairs - 2 * touched)


def test_a_parent_is_guessed_as_the_one_to_charge():
    connected = NOTHING.assuming(for_all([x], Paths.to(p, A, e).reaches(x)))
    assert shown_by_a_guess(connected, total([x, y], e(x, y)) - total([x], ~p(x)))


def test_a_count_is_positive_exactly_if_there_is_a_witness():
    count, some = total([x], p(x)), exists([x], p(x))
    assert search.follow(NOTHING, [Have("", equal(count >= 1, some) & (some | equal(count, 0)))])
    assert not search.tried(NOTHING, Have("", implies(some, count >= 2)), search.THOROUGH)


def test_a_budget_that_is_used_up_is_used_up_everywhere():
    everyone = Have("", for_all([x], p(x)))
    for spare, follows in ((0, True), (1, False)):
        slack = total([x], p(x)) - total([x], 1) + spare
        proof = search.tightened(NOTHING.assuming(slack >= 0), slack, "")
        assert (search.tried(proof, everyone) is not None) == follows
        strictly = search.tightened(NOTHING.assuming(slack > 0), slack, "")
        assert search.tried(strictly, everyone) is not None
