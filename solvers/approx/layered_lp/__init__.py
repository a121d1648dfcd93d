"""A bound for large CFL instances, from the LP with a flow for each client.

That LP is within a few percent of the optimum, but far too large. `layers.py` restricts its dual
to a few dozen numbers a node, `first_order.py` chooses them in floats, and `dual.py` turns any
choice into a bound, in integers. `narrow.py` runs them for `approx`.
"""
