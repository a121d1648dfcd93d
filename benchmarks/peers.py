"""What someone would write without gapcheck: a PuLP model for each problem, or steinerpy."""

from fractions import Fraction
from itertools import permutations

import networkx as nx
import pulp


def highs(seconds=None):
    return pulp.HiGHS(msg=False, gapRel=0, threads=1, timeLimit=seconds)


def _variables(model, prefix, keys, kind=pulp.LpBinary):
    return {key: model.add_variable(f"{prefix}_{i}", 0, 1, kind) for i, key in enumerate(keys)}


def _minimum(model, objective, solver):
    model += objective
    model.solve(solver)
    return sum(cost * (variable.varValue or 0) for variable, cost in objective.items())


def set_cover(elements, sets, solver):
    model = pulp.LpProblem("cover")
    x = _variables(model, "x", sets)
    for e in elements:
        model += pulp.lpSum(x[S] for S in sets if e in sets[S]) >= 1
    return round(_minimum(model, pulp.lpSum(x.values()), solver))


def facility_location(clients, near, o, solver):
    model = pulp.LpProblem("location")
    y, x = (
        _variables(model, "y", near),
        _variables(model, "x", [(v, f) for v in clients for f in near]),
    )
    for v in clients:
        model += pulp.lpSum(x[v, f] for f in near) == 1
        for f in near:
            model += x[v, f] <= y[f]
    connection = pulp.lpSum((1 if v in near[f] else 2) * x[v, f] for v, f in x)
    return _minimum(model, o * pulp.lpSum(y.values()) + connection, solver)


def _flow(model, name, nodes, bought, supply):
    """A flow within the bought arcs, whose excess at each node is `supply`."""
    flow = _variables(model, name, bought, pulp.LpContinuous)
    excess = {v: [] for v in nodes}
    for (u, v), variable in flow.items():
        model += variable <= bought[u, v]
        excess[u].append(variable)
        excess[v].append(-variable)
    for v in supply:
        model += pulp.lpSum(excess[v]) == supply[v]


def srob(clients, near, o, solver):
    """Lemma 10's instance, with a flow for each client."""
    M, root_edge = (o, 1) if o >= 1 else (1, o)
    graph = nx.complete_graph(["r", *clients, *near])
    nx.set_edge_attributes(graph, 2, "weight")
    graph.add_weighted_edges_from(("r", f, root_edge) for f in near)
    graph.add_weighted_edges_from((v, f, 1) for f in near for v in near[f])
    distance = dict(nx.all_pairs_dijkstra_path_length(graph))
    model = pulp.LpProblem("srob")
    bought = _variables(model, "b", [(u, v) for u, v in permutations(graph, 2) if u != "r"])
    cost = [M * graph[u][v]["weight"] * b for (u, v), b in bought.items()]
    for i, client in enumerate(clients):
        enters = _variables(model, f"x{i}", graph)
        model += pulp.lpSum(enters.values()) == 1
        _flow(model, f"f{i}", graph, bought, {v: enters[v] for v in graph if v != "r"})
        cost += [distance[client][v] * enters[v] for v in graph]
    return _minimum(model, pulp.lpSum(cost), solver)


def chain(system, solver):
    """Whether set cover → UnifFL → SROB keeps the optimum on one instance."""
    k = set_cover(system.elements, system.sets, solver)
    o = float(Fraction("0.278") * len(system.elements) / k)
    optima = (solve(system.elements, system.sets, o, solver) for solve in (facility_location, srob))
    return abs(next(optima) - next(optima)) < 1e-6


def cfl(instance, seconds):
    """CFL with a directed flow for each client, rooted at the first client's facility.

    Returns the best cost, and whether HiGHS proved it optimal.
    """
    graph = instance.to_networkx()
    distance = dict(nx.all_pairs_dijkstra_path_length(graph))
    model = pulp.LpProblem("cfl")
    bought, y = _variables(model, "b", graph.to_directed().edges), _variables(model, "y", graph)
    cost = [float(instance.M * graph[u][v]["weight"]) * b for (u, v), b in bought.items()]
    cost += [float(instance.facilities[f]) * y[f] for f in graph]
    x = {v: _variables(model, f"x{i}", graph) for i, v in enumerate(instance.clients)}
    root = x[min(x, key=lambda v: sum(distance[v].values()))]
    for i, v in enumerate(x):
        model += pulp.lpSum(x[v].values()) == 1
        for f in graph:
            model += x[v][f] <= y[f]
            cost.append(float(distance[v][f]) * x[v][f])
        if x[v] is not root:
            _flow(model, f"f{i}", graph, bought, {f: x[v][f] - root[f] for f in graph})
    best = _minimum(model, pulp.lpSum(cost), highs(seconds))
    return round(best), model.solverModel.getModelStatus().name == "kOptimal"


def steiner_tree(graph, terminals, seconds):
    """steinerpy's optimum, or None if it proves none in time."""
    from steinerpy import SteinerProblem

    try:
        solution = SteinerProblem(graph, [list(terminals)]).get_solution(seconds)
    except RuntimeError:
        return None
    return round(solution.objective) if solution.gap < 1e-9 else None
