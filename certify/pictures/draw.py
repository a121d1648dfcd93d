"""Drawing an instance, with a solution and down a chain of reductions if they are asked for."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import solvers
from certify.pictures import graph_diagrams, layered_diagrams
from certify.pictures.defined_diagrams import defined_diagram
from certify.pictures.diagram import Diagram, figure
from certify.pictures.panels import Panel, arranged
from certify.pictures.picture import Picture
from certify.reduce_chain import reduce
from reductions.errors import InfeasibleError, InputError, LimitError, shown, unknown
from reductions.problems import Instance
from reductions.problems.clique import Clique
from reductions.problems.common.base import BuiltinProblem
from reductions.problems.common.saved import Saved
from reductions.problems.common.vertex_problem import VertexProblem
from reductions.problems.definitions.field_kinds import ends_of
from reductions.problems.definitions.on_formulas import Formula
from reductions.problems.definitions.problem import DefinedProblem, asks_yes_or_no
from reductions.problems.fl import FacilityLocation
from reductions.problems.set_cover import SetCover
from reductions.problems.three_sat import ThreeSAT
from reductions.problems.unif_fl import UnifFL
from reductions.rules.common.chain import Chain

MAX_NODES, MAX_EDGES = 500, 5000
_MOST_IN_NOTEBOOK = 110


def draw(
    instance: Instance,
    solution: object = None,
    *,
    solve: bool = False,
    to: str | None = None,
    via: str | None = None,
    params: Mapping[str, object] | None = None,
    time_limit: float | None = None,
) -> Picture:
    """Draw an instance, with a solution and down a chain of reductions if you ask for those.

    Args:
        instance: An instance of a built-in or a defined problem.
        solution: A solution to show, or a solver's result, or the JSON of either.
        solve: Whether to find an optimal solution and show that.
        to: The name of a problem. Each stage of the chain to it is drawn beside its source, with
            the solution mapped forward.
        via: A problem through which that chain must pass.
        params: Parameters of the chain's rules.
        time_limit: The seconds for each optimum that is needed.

    Returns:
        The picture. `svg` is its text, and `save(path)` writes it as SVG, PNG, PDF or TikZ, by the
        ending of the name. Jupyter displays it.

    Example:
        >>> from certify import draw
        >>> picture = draw(VertexCover(edges=[("a", "b"), ("b", "c")]), solve=True)
        >>> "<svg" in picture.svg
        True
    """
    if not isinstance(instance, BuiltinProblem):
        raise InputError(
            f"expected an instance of a built-in or a defined problem, found {shown(instance)}"
        )
    if solve and solution is not None:
        raise InputError("give either --solution or --solve")
    _require_small(instance)
    saved = Saved(instance)
    instance = saved.instance
    solution = None if solution is None else saved.with_strings(_bare(solution))
    chain = _chain(instance, to, via, params or {}, time_limit)
    for stage in chain.stages[1:]:
        _require_small(stage)
    if solve:
        solution = solvers.solve(instance, time_limit=time_limit)
        if solution.solution is None:
            error = InfeasibleError if solution.status == "infeasible" else LimitError
            raise error(solution.note or "no solution was found")
    images = [None] * len(chain.stages) if solution is None else chain.forward(_bare(solution))
    references = [None, *(rule.reference for rule in chain.rules)]
    panels = [
        Panel(stage.name, _diagram(stage, image), reference)
        for stage, image, reference in zip(chain.stages, images, references, strict=True)
    ]
    return Picture(" to ".join(panel.title for panel in panels), arranged(panels))


def is_quick_to_draw(instance: Instance) -> bool:
    """Whether the instance is small enough for a picture that nobody asked to wait for."""
    nodes, edges = _size(instance)
    return nodes <= _MOST_IN_NOTEBOOK and edges <= 500


def notebook_svg(instance: Instance) -> str | None:
    """What Jupyter shows for an instance: its picture, if that is small enough to be quick."""
    return draw(instance).svg if is_quick_to_draw(instance) else None


def _chain(
    instance: Instance,
    to: str | None,
    via: str | None,
    params: Mapping[str, object],
    time_limit: float | None,
) -> Chain:
    if to is not None:
        return reduce(instance, to, via=via, params=params, time_limit=time_limit)
    if via is not None:
        raise InputError("--via needs --to")
    for name in params:
        raise unknown("parameter", name, ())
    return Chain((), (instance,))


def _bare(given: object) -> object:
    """The solution in a result, in a result's JSON or in a proof; or the solution itself."""
    if isinstance(given, solvers.Result):
        given = given.solution
    elif isinstance(given, dict):
        given = given.get("solution", given)
    if given is None:
        raise InputError("the result holds no solution to draw")
    return given


def _size(instance: Instance) -> tuple[int, int]:
    """The nodes and edges that would be drawn."""
    if isinstance(instance, DefinedProblem) and not isinstance(instance, Formula):
        sizes = instance.size()
        edges = [key for key, field in instance.declared_fields.items() if ends_of(field)]
        drawn = sum(len(getattr(instance, key)) for key in edges)
        return sizes.get("nodes", sum(n for key, n in sizes.items() if key not in edges)), drawn
    if (graph := getattr(instance, "graph", None)) is not None:
        return len(graph.nodes), sum(map(len, graph.adjacent)) // 2
    if isinstance(instance, VertexProblem):
        return len(instance.nodes), len(instance.edges)
    if isinstance(instance, ThreeSAT | Formula):
        literals = {x for clause in instance.clauses for x in clause}
        return len(literals) + len(instance.clauses), sum(map(len, instance.clauses))
    members = getattr(instance, "sets", None) or getattr(instance, "near", {})
    return sum(instance.size().values()), sum(map(len, members.values()))


def _require_small(instance: Instance) -> None:
    nodes, edges = _size(instance)
    if nodes > MAX_NODES or edges > MAX_EDGES:
        raise LimitError(
            f"a picture of this {instance.name} instance would have {nodes:,} nodes and "
            f"{edges:,} edges, and the most are {MAX_NODES:,} and {MAX_EDGES:,}; draw a smaller one"
        )


def attempt_svg(instance: Instance, attempt: object) -> str:
    """A picture of what was meant as a solution. If it only picks items, it may be infeasible."""
    solution = instance.solution(attempt)
    picks_items = isinstance(instance, DefinedProblem | VertexProblem | SetCover)
    if not picks_items or instance.is_feasible(solution):
        return draw(instance, solution).svg
    diagram = _diagram(instance, solution, feasible=False)
    diagram.facts.insert(0, "not feasible")
    return Picture(instance.name, arranged([Panel(instance.name, diagram, None)])).svg


def _diagram(instance: Instance, solution: Any, *, feasible: bool = True) -> Diagram:
    # Pricing comes first, since it refuses a solution that is not feasible.
    cost = instance.cost(solution) if feasible and solution is not None else None
    if isinstance(instance, ThreeSAT | Formula):
        diagram = layered_diagrams.formula_diagram(instance, solution)
    elif isinstance(instance, DefinedProblem):
        diagram = defined_diagram(instance, solution)
    elif (graph := getattr(instance, "graph", None)) is not None:
        diagram = graph_diagrams.graph_diagram(instance, graph, solution)
    elif isinstance(instance, VertexProblem):
        diagram = graph_diagrams.vertex_diagram(instance, solution)
    elif isinstance(instance, SetCover):
        diagram = layered_diagrams.set_cover_diagram(instance, solution)
    elif isinstance(instance, UnifFL):
        diagram = layered_diagrams.unif_fl_diagram(instance, solution)
    elif isinstance(instance, FacilityLocation):
        diagram = layered_diagrams.table_diagram(instance, solution)
    else:
        raise InputError(f"there is no picture of the problem {instance.name}")
    if cost is not None and not asks_yes_or_no(type(instance)):
        more_is_better = "size" if isinstance(instance, VertexProblem | Clique) else "value"
        diagram.facts.insert(0, f"{more_is_better if instance.maximize else 'cost'} {figure(cost)}")
    return diagram
