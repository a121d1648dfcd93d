import pytest

from certify.all_sizes import lemmas
from certify.all_sizes.core.proof import Proof
from certify.all_sizes.core.solver import Solver
from certify.all_sizes.search import THOROUGH, tightened, tried
from certify.all_sizes.tactics import established
from reductions.logic.binders import Paths, exists, for_all, total
from reductions.logic.steps import Have
from reductions.logic.terms import TRUE, equal, if_else, implies, variable
from tests.logic.random_terms import SYMBOLS, A, B

p, e, q, *_ = SYMBOLS
x, y = variable(A), variable(A)
NOTHING = Proof([], Solver())


@pytest.mark.slow
@pytest.mark.parametrize(("far", "is_metric"), [(2, True), (3, False)])
def test_an_edge_is_a_shortest_path_only_if_no_detour_is_shorter(far, is_metric):
    paths = Paths.to(
        lambda v: equal(v, y), A, lambda u, v: TRUE, lambda u, v: if_else(e(u, v), 1, far)
    )
    proof = lemmas.with_direct_distances(NOTHING, [for_all([x, y], paths.reaches(x))], "")
    assert bool(proof.facts) == is_metric


def test_a_count_of_one_thing_is_at_most_one():
    claim = total([x], p(x)) <= 1
    unique = NOTHING.assuming(for_all([x, y], implies(p(x) & p(y), equal(x, y))))
    assert not tried(unique, Have("", claim), THOROUGH[:3])
    assert tried(lemmas.with_small_counts(unique, [claim], ""), Have("", claim))
    assert not tried(lemmas.with_small_counts(NOTHING, [claim], ""), Have("", claim))


def test_one_pair_for_each_member_uses_up_a_budget_only_if_no_member_has_two():
    b, other = variable(B), variable(B)
    slack, everyone = total([x, b], q(x, b)) - total([x], 1), for_all([x], exists([b], q(x, b)))
    enough = NOTHING.assuming(slack >= 0)
    unique = for_all([x, b, other], implies(q(x, b) & q(x, other), equal(b, other)))
    assert tightened(*lemmas.with_one_for_each(enough, slack, ""), "") is None
    proof = tightened(*lemmas.with_one_for_each(enough.assuming(unique), slack, ""), "")
    assert tried(proof, Have("", everyone))


@pytest.mark.parametrize(("spare", "follows"), [(2, True), (0, False)])
def test_a_part_that_alone_takes_the_budget_leaves_nothing_for_the_others(spare, follows):
    n = total([x], 1)
    within = NOTHING.assuming(total([x], if_else(p(x), 1, 3 * n)) <= 3 * n, n >= spare)
    proof = lemmas.with_each_part_bounded(within, "")
    assert bool(tried(proof, Have("", for_all([x], p(x))))) == follows


def test_a_bound_on_a_sum_for_every_member_is_proved_at_one_member():
    fewer = for_all([x], total([y], e(x, y) & p(y)) <= total([y], e(x, y)))
    assert established(NOTHING, [fewer], "", patient=False)
    assert not tried(NOTHING, Have("", fewer), THOROUGH[:3])
