"""Facility location: uniform, general and prize-collecting."""

from __future__ import annotations

from fractions import Fraction

from reductions import Facilities, UnifFL
from reductions.problems.fl import FacilityLocation
from solvers.exact.formulations.covering import picked
from solvers.exact.model import Builder, Formulation


def unif_fl(model: Builder, instance: UnifFL) -> Formulation:
    """Every client pays 1, and the rest of `far` unless a near facility is open."""
    y = {f: model.variable(instance.opening_cost, branch_first=True) for f in instance.near}
    options = {v: [model.variable(Fraction(instance.far - 1))] for v in instance.clients}
    for f, clients in instance.near.items():
        for v in clients:
            options[v].append(y[f])
    for variables in options.values():
        model.at_least(1, variables)
    if instance.clients:
        model.at_least(1, y.values())
    return model.done(lambda chosen: Facilities(picked(y, chosen)), Fraction(len(options)))


def facility_location(model: Builder, instance: FacilityLocation) -> Formulation:
    """Each client takes an open facility or, in PFL, its penalty."""
    model.reserve(len(instance.clients) * len(instance.facilities) // 2)
    opening = instance.facilities
    y = {f: model.variable(cost, branch_first=True) for f, cost in opening.items()}
    for v, demand in instance.clients.items():
        prices = {f: demand * distance for f, distance in instance.distances[v].items()}
        penalty = [instance.penalties[v]] if v in instance.penalties else []
        # No optimum has a client pay more than its penalty, or than a facility of its own.
        limit = min([*penalty, *(price + opening[f] for f, price in prices.items())])
        options = [model.variable(price) for price in penalty]
        for f, price in prices.items():
            if price <= limit:
                options.append(model.variable(price))
                model.at_least(0, [y[f]], options[-1:])
        model.at_least(1, options)
    return model.done(lambda chosen: Facilities(picked(y, chosen)))
