"""§3.2: social norms."""

import sympy as sp

from inspectlab.symbolic.imitation import Slopes, best_response_slope, replicator
from inspectlab.symbolic.symbols import p, q

g = sp.Function("g")


def norm_linearisations() -> Slopes:
    """The slopes of (3.20) in the proof of Proposition 3.3.

    Returns
    -------
    Slopes
        Under A2, so that q̂(0) = 0 and q̂(1) = 1. In `interior`, p and q solve (3.18).
    """
    rate = replicator(shame=g(p))
    slope = rate.diff(p) + rate.diff(q) * best_response_slope()
    (balanced,) = sp.solve(rate, g(p))
    fading = sp.Dummy()  # shields g′ while g itself is replaced
    interior = slope.subs(g(p).diff(p), fading).subs(g(p), balanced)
    return Slopes(
        at_zero=sp.factor(slope.subs(p, 0).subs(q, 0)),
        interior=sp.factor(interior).subs(fading, g(p).diff(p)),
        at_one=sp.factor(slope.subs(p, 1).subs(q, 1)),
    )
