"""Wrong rules that are aimed at the reading of Python. The prover does not run them."""

from functools import cached_property
from textwrap import dedent, indent

import pytest

import reductions as r
from tests.all_sizes.mutants import is_proved, is_refuted
from tests.logic.python.evaluation import loaded

TEMPLATE = """
from collections import defaultdict
from functools import cache, cached_property
from itertools import chain
from reductions import *
{top}
class Rule(Reduction):
    source, target = IndependentSet, VertexCover
    promise = RelatedOptima(lambda graph, size: len(graph.nodes) - size)

    def build(self, graph):
        return VertexCover(nodes=graph.nodes, edges=graph.edges)

    def forward(self, graph, solution):
        return Vertices(set(graph.nodes) - set(solution.nodes))

    def backward(self, graph, solution):
        rest = [v for v in graph.nodes if v not in solution.nodes]
{body}
"""


def rule_with(body):
    top, _, body = dedent(body).rpartition("---")
    return loaded(TEMPLATE.format(top=top, body=indent(body, " " * 8)))["Rule"]()


def test_the_rule_that_these_are_made_from_is_proved():
    assert is_proved(rule_with("return Vertices(rest)"))
    assert not is_refuted(rule_with("return Vertices(rest)"))


def test_a_list_of_any_length_may_be_padded():
    assert is_proved(rule_with("rest + [0] * (3 - len(rest))\nreturn Vertices(rest)"))


ON_SMALL_GRAPHS = {
    "a round looks up what a later line of an earlier round wrote": """
        marks = {}
        for i, v in enumerate(rest):
            if marks.get(i - 1):
                return Vertices([])
            marks[i] = True
        return Vertices(rest)""",
    "a while loop goes on past the rounds that are read": """
        n = 0
        while n < 2 * len(rest):
            n += 1
        return Vertices(rest if n <= 3 else [])""",
    "a generator sees what it feeds": """
        out = []
        out.extend(v for v in rest if not out)
        return Vertices(out)""",
    "so does a loop over one": """
        out = []
        for v in (v for v in rest if not out):
            out.append(v)
        return Vertices(out)""",
    "a generator runs late": """
        keep = True
        out = (v for v in rest if keep)
        keep = False
        return Vertices(out)""",
    "an iterator is used up": """
        out = iter(rest)
        list(out)
        return Vertices(out)""",
    "an iterator is used up by a loop": """
        later = iter(rest)
        return Vertices([v for v in graph.nodes[::-1] if v in later])""",
    "a view equals a set": """
        return Vertices([] if dict.fromkeys(rest).keys() == set(rest) else rest)""",
    "a view is live": """
        box = {}
        keys = box.keys()
        box["full"] = 1
        return Vertices([] if keys else rest)""",
    "a dict is overwritten behind an alias": """
        table = {1: rest}
        box = (table,)
        table[1] = []
        return Vertices(box[0][1])""",
    "the last write wins": """
        return Vertices({0: v for v in rest}.values())""",
    "a comprehension's variable hides another": """
        w = True
        return Vertices([v for v in rest if w for w in [0]])""",
    "fromkeys shares one list": """
        marks = dict.fromkeys(graph.nodes, [])
        for v in solution.nodes:
            marks[v].append(v)
        return Vertices(v for v in graph.nodes if not marks[v])""",
    "so does a repeated list": """
        both = [[]] * 2
        both[0].extend(graph.nodes)
        return Vertices(v for v in rest if v not in both[1])""",
    "+= changes an alias": """
        other = rest
        other += solution.nodes
        return Vertices(rest)""",
    "sum gives back its start": """
        start = []
        same = sum([], start)
        start.append(1)
        return Vertices([] if same else rest)""",
    "a closure binds late": """
        tests = [lambda: keep for keep in (True, False)]
        return Vertices(rest if tests[0]() else [])""",
    "a closure from a generator does not": """
        for test in (lambda: keep for keep in (False, True)):
            return Vertices(rest if test() else [])""",
    "a variable outlives its round": """
        keep, out = True, []
        for v in rest:
            if keep:
                out.append(v)
            keep = False
        return Vertices(out)""",
    "a loop stops early": """
        out = []
        for v in rest:
            out.append(v)
            break
        return Vertices(out)""",
    "a loop removes what it runs over": """
        out = list(graph.nodes)
        for v in out:
            if v in solution.nodes:
                out.remove(v)
        return Vertices(out)""",
    "looking into a defaultdict adds a key": """
        table = defaultdict(list)
        any(table[v] for v in solution.nodes)
        return Vertices([*rest, *table])""",
    "a default list lives on": """
        def collected(nodes, out=[]):
            out.extend(nodes)
            return out
        ---
        return Vertices(collected(rest))""",
    "a global list lives on": """
        OUT = []
        ---
        OUT.extend(rest)
        return Vertices(OUT)""",
    "a cached list lives on": """
        @cache
        def empty():
            return []
        ---
        out = empty()
        out.extend(rest)
        return Vertices(out)""",
    "a cached property goes stale": """
        class Box:
            def __init__(self, items):
                self.items = items
            @cached_property
            def copy(self):
                return list(self.items)
        ---
        box = Box([])
        box.copy
        box.items.extend(rest)
        return Vertices(box.copy)""",
    "a cached property runs once": """
        class Box:
            def __init__(self, log):
                self.log = log
            @cached_property
            def one(self):
                self.log.append(1)
                return 1
        ---
        box = Box([])
        return Vertices(rest if box.one + box.one == len(box.log) else [])""",
    "an item is compared before it changes": """
        boxes, out = {v: [] for v in rest}, []
        for v in rest:
            if boxes[v] not in out:
                out.append(boxes[v])
        for v in rest:
            boxes[v].append(v)
        return Vertices(v for box in out for v in box)""",
    "an item that is absent is worked out twice": """
        class Box:
            def __init__(self, log):
                self.log = log
            @property
            def one(self):
                self.log.append(1)
                return 1
        ---
        box, out = Box([]), []
        for v in rest:
            if box.one not in out:
                out.append(box.one)
        return Vertices(rest if len(box.log) == len(rest) else [])""",
    "a later argument changes what is spread": """
        out = []
        def filled():
            out.append(1)
            return []
        return Vertices([] if set().union(*[out], filled()) else rest)""",
    "an empty sum keeps the type of its start": """
        return Vertices([] if sum([], True) is True else rest)""",
    "a builtin is replaced": """
        def list(items):
            return []
        ---
        return Vertices(list(rest))""",
    "1 and True are one key": """
        return Vertices({1: rest, True: []}[1])""",
    "two lambdas on a line differ in a constant's type": """
        one, true = lambda: 1, lambda: True
        ---
        return Vertices([] if true() is True else rest)""",
    "or in that of an item": """
        ones, trues = lambda: (0, 1), lambda: (0, True)
        ---
        return Vertices([] if trues()[1] is True else rest)""",
    "a name may be any string": """
        return Vertices(v for v in rest if v != "root")""",
    "a name may be digits": """
        return Vertices(v for v in rest if v != str(len(rest) - 1))""",
    "a position is not its string": """
        taken = [str(graph.nodes.index(v)) for v in solution.nodes]
        return Vertices(v for i, v in enumerate(graph.nodes) if i not in taken)""",
    "positions belong to their list": """
        return Vertices(graph.nodes[i] for i in range(len(rest)))""",
    "sorting moves the positions": """
        flags = [v in rest for v in graph.nodes]
        return Vertices(v for v, keep in zip(sorted(graph.nodes), flags) if keep)""",
    "an index may be negative": """
        return Vertices(rest[i - 1] for i in range(1, len(rest)))""",
    "a list may be empty": """
        return Vertices([*rest, rest[0]])""",
}


@pytest.mark.slow
@pytest.mark.parametrize("body", ON_SMALL_GRAPHS.values(), ids=ON_SMALL_GRAPHS)
def test_a_rule_that_fails_on_small_graphs_is_not_proved(body):
    assert is_refuted(rule_with(body))
    assert not is_proved(rule_with(body))


MANY = [f"n{i}" for i in range(1100)]
ON_LARGE_GRAPHS = {
    "a cut-off": ("return Vertices(rest[:1000])", MANY),
    "a special size": ("return Vertices([] if len(graph.nodes) == 1100 else rest)", MANY),
    "positions wrap round": (
        "return Vertices({i % 1000: v for i, v in enumerate(rest)}.values())",
        MANY,
    ),
    "digits run together": (
        """
        spelled = {f"{i}{j}": (u, v) for i, u in enumerate(rest) for j, v in enumerate(rest)}
        right = all(
            spelled[f"{i}{j}"] == (u, v) for i, u in enumerate(rest) for j, v in enumerate(rest)
        )
        return Vertices(rest if right else [])""",
        MANY[:12],
    ),
    "numbers sort as strings": (
        """
        places = sorted(str(i) for i in range(len(rest)))
        return Vertices(rest if all(int(p) == i for i, p in enumerate(places)) else [])""",
        MANY[:12],
    ),
    "only small integers are one object": (
        "return Vertices(rest if len(rest) is len(list(rest)) else [])",
        MANY,
    ),
    "a float hides behind an equal integer": (
        """
        exact, rounded = lambda n: n * 1, lambda n: n * 1.0
        ---
        n = 10**6 * len(rest) ** 4 + 1
        return Vertices(rest if rounded(n) == n else [])""",
        MANY,
    ),
    "a float rounds": (
        "n = 10**6 * len(rest) ** 4\nreturn Vertices(rest if (2 * n + 1) / 2 > n else [])",
        MANY,
    ),
    "an integer is too long to spell": (
        "str((len(rest) // 1000) * ((10**64) ** 64) ** 2)\nreturn Vertices(rest)",
        MANY,
    ),
    "a list is repeated a number of times too far below zero": (
        "[0] * (2 - 10**16 * len(rest))\nreturn Vertices(rest)",
        MANY,
    ),
    "so is a tuple, in one case": (
        "(-(2**63) - 1 if len(rest) > 1000 else 1) * (0,)\nreturn Vertices(rest)",
        MANY,
    ),
    "the limit of a split is too far below zero": (
        'if len(rest) > 1000:\n    "a_b".split("_", -(10**30))\nreturn Vertices(rest)',
        MANY,
    ),
    "or too large": (
        'if len(rest) > 1000:\n    str(len(rest)).split("_", 2**63)\nreturn Vertices(rest)',
        MANY,
    ),
    "a set of integers is not always in order": (
        """
        spread = [8 * i for i in range(len(rest))]
        return Vertices(rest if all(a == b for a, b in zip(set(spread[:99]), spread)) else [])""",
        MANY,
    ),
    "a total that is not added to stays a bool": (
        """
        total = True
        if len(rest) < 1000:
            total = 0
            for v in rest:
                total += 2
        return Vertices([] if total is True else rest)""",
        MANY,
    ),
    "a rare name": ('return Vertices(v for v in rest if "x" + v != "xyzzy")', ["yzzy"]),
    "an empty name": ("return Vertices(v for v in rest if v)", [""]),
}


@pytest.mark.slow
@pytest.mark.parametrize(("body", "nodes"), ON_LARGE_GRAPHS.values(), ids=ON_LARGE_GRAPHS)
def test_a_rule_that_fails_only_on_a_large_or_rare_graph_is_not_proved(body, nodes):
    rule = rule_with(body)
    try:
        found = len(rule.backward(r.IndependentSet(nodes=nodes, edges=[]), r.Vertices([])).nodes)
    except (ValueError, OverflowError):
        found = None
    assert found != len(nodes)
    assert not is_proved(rule)


class FallingFormula(r.Reduction):
    """Both maps keep to the formula, and yet the optima are not related by it."""

    source = target = r.IndependentSet
    promise = r.RelatedOptima(lambda graph, size: -size, best=lambda graph, size: 1 - size)

    def build(self, graph):
        return r.IndependentSet(edges=[])

    def forward(self, graph, solution):
        return r.Vertices([])

    def backward(self, graph, solution):
        return r.Vertices([])


class NoGap(r.Reduction):
    """Nothing is good enough to be mapped back, so the map back is right, and shows nothing."""

    source = target = r.VertexCover
    promise = r.Gap(yes=1, completeness=0, soundness=-1)

    def build(self, graph):
        return r.VertexCover(edges=[])

    def forward(self, graph, solution):
        return r.Vertices([])

    backward = forward


class Lenient(r.EqualOptima):
    def describe(self):
        return "anything"


class Same(r.Reduction):
    source = target = r.VertexCover

    def build(self, graph):
        return graph

    def forward(self, graph, solution):
        return solution

    backward = forward


class OwnPromise(Same):
    promise = Lenient()


class ChangedByCase(Same):
    wrong = False

    def case(self, graph):
        self.wrong = len(graph.nodes) > 1000

    def backward(self, graph, solution):
        return r.Vertices([] if self.wrong else solution.nodes)


class ChangedByAHelper(ChangedByCase):
    note = ChangedByCase.case

    def case(self, graph):
        self.note(graph)


LARGE = []


class ChangedBySize(Same):
    def size(self, graph):
        LARGE.extend(graph.nodes[1000:])
        return {}

    def backward(self, graph, solution):
        return r.Vertices([] if LARGE else solution.nodes)


class Unchanged(ChangedByCase):
    def case(self, graph):
        return "empty" if not graph.nodes else None


@pytest.mark.parametrize("rule", [ChangedByAHelper, ChangedBySize])
def test_size_and_case_may_not_change_what_the_maps_read(rule):
    assert is_proved(Unchanged())
    assert not is_proved(rule())


class LargeK(Same):
    promise = r.YesOrNo()

    def build(self, graph, k):
        return graph, min(k, 1000)

    def forward(self, graph, solution, k):
        return solution

    backward = forward


class FalseHint(Same):
    def backward(self, graph, solution):
        return r.Vertices(solution.nodes[:1000])

    def backward_hint(self, graph, solution):
        # Not `assert`, which pytest rewrites, so that the prover would refuse to read the hint.
        if len(solution.nodes) > 1000:
            raise ValueError
        return [False, len(graph.nodes) < 1000, 1 // 0 > 0]


class ReadsItsOrigin(Same):
    def backward(self, graph, solution):
        return r.Vertices([]) if graph.generator else solution


class CachedIterator(Same):
    @cached_property
    def once(self):
        return iter([True])

    def backward(self, graph, solution):
        return solution if any(self.once) else r.Vertices([])


@pytest.mark.parametrize("rule", [ReadsItsOrigin, CachedIterator])
def test_what_differs_from_call_to_call_is_not_read_as_a_constant(rule):
    assert not is_proved(rule())


class DoublesTheRatio(Same):
    promise = r.ApproximationPreserving()

    def backward(self, graph, solution):
        return r.Vertices(graph.nodes)


@pytest.mark.slow
@pytest.mark.parametrize(
    "rule", [FallingFormula, NoGap, OwnPromise, ChangedByCase, LargeK, FalseHint, DoublesTheRatio]
)
def test_a_promise_or_a_hint_cannot_make_a_proof_say_less(rule):
    assert is_proved(Same())
    assert not is_proved(rule())


class Picking(r.DefinedProblem):
    nodes = r.Names(optional=True)

    def shape(self):
        return r.SubsetOf(self.nodes)


def to_itself(problem, base=Same):
    return type("Rule", (base,), {"source": problem, "target": problem})()


class Gaining(Picking):
    def objective(self, chosen):
        return -len(chosen)


class Paying(Picking):
    price = r.TableOf(Picking.nodes, r.Number())

    def objective(self, chosen):
        return 1 + 2 * len(chosen) + sum(self.price[v] for v in chosen)


class NegativeK(LargeK):
    def build(self, graph, k):
        return graph, k if k > -1000 else 0


@pytest.mark.slow
def test_k_may_be_negative_just_where_a_cost_may():
    assert not is_proved(to_itself(Gaining, NegativeK))
    assert is_proved(to_itself(Paying, NegativeK))


class Hiding(Paying):
    @property
    def price(self):
        return dict.fromkeys(self.nodes, 0)


class WithRounds(Picking):
    rounds = r.ListOf(r.TableOf(Picking.nodes, r.Number()))
    edges = r.EdgesOn(Picking.nodes)

    def objective(self, chosen):
        return sum(prices[v] for prices in self.rounds for v in chosen)


class WithRepeats(Picking):
    solution_type = r.Order


class WithEndsSorted(Picking):
    solution_type = r.Edges
    edges = r.EdgesOn(Picking.nodes, directed=True)

    def shape(self):
        return r.SubsetOf(self.edges)


@pytest.mark.parametrize("problem", [Hiding, WithRounds, WithRepeats, WithEndsSorted])
def test_a_problem_that_is_not_what_it_declares_is_not_read(problem):
    assert is_proved(to_itself(Paying))
    assert not is_proved(to_itself(problem))


def test_a_table_has_a_value_for_a_name_that_is_added_later_as_a_proof_assumes():
    class WithRoot(r.DefinedProblem):
        nodes = r.Names()
        price = r.TableOf(nodes, r.Number())
        root = r.OneOf(nodes, adds=True)
        shape = Picking.shape

    with pytest.raises(r.InputError, match="'b' has no value"):
        WithRoot(["a"], {"a": 1}, "b")
