"""Read a cost from a SymPy expression."""

from typing import Any

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

from inspectlab.models.cost import GRID, Cost
from inspectlab.models.inputs import Array, Curve

q = sp.Symbol("q", real=True)


def read_cost(expression: Any) -> Cost:
    """Do the work of `Cost.from_expression`."""
    if not isinstance(expression, sp.Expr):
        raise TypeError(
            "expression must be a SymPy expression, such as 100 * q**2 with "
            f"q = sympy.Symbol('q'), not {expression!r}"
        )
    if len(expression.free_symbols) != 1 or expression.atoms(AppliedUndef):
        raise ValueError(
            f"expression must have one symbol and numbers for all else, not {expression}"
        )
    cost = expression.subs(*expression.free_symbols, q)
    pieces = cost.rewrite(sp.Piecewise) if cost.has(sp.Abs, sp.Max, sp.Min) else cost
    value, slope, curvature = (_curve(pieces.diff(q, order), cost) for order in range(3))
    if abs(value(0.0)) > 1e-12 * np.abs(value(GRID[1:-1])).max():
        raise ValueError(f"expression must have F(0) = 0, but {cost} gives {value(0.0):.6g}")
    if cost.is_polynomial(q) and sp.degree(cost, q) <= 2:
        return Cost.polynomial(*sp.Poly(cost, q).all_coeffs()[-2::-1])
    return Cost(formula=str(cost), latex=sp.latex(cost), curves=(value, slope, curvature))


def _curve(formula: sp.Expr, cost: sp.Expr) -> Curve:
    """Compile a formula, with its limit at an end where it reads 0/0 or 0 × ∞."""
    compiled = sp.lambdify(q, formula, ["scipy", "numpy"])

    def raw(points: Any) -> Array:
        with np.errstate(all="ignore"):
            return compiled(np.asarray(points, float)) + np.zeros(np.shape(points))

    inside = raw(GRID[1:-1] + 1e-9 * np.pi)  # off the round numbers, where kinks tend to sit
    if np.iscomplexobj(inside) or not np.isfinite(inside).all():
        raise ValueError(f"expression must be real and finite for 0 < q < 1, and {cost} is not")
    limits = {
        end: float(sp.limit(formula, q, end, side))
        for end, side in ((0, "+"), (1, "-"))
        if not np.isfinite(raw(end))
    }

    def curve(points: Any) -> Array:
        values = raw(points)
        for end, limit in limits.items():
            values = np.where(points == end, limit, values)
        return values

    return curve
