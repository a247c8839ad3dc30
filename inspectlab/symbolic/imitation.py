"""§3.1: a population of imitators."""

from dataclasses import dataclass

import sympy as sp

from inspectlab.symbolic.game import Point
from inspectlab.symbolic.symbols import F, Formulas, N, beta, f, l, lam, omega, p, q, r


@dataclass(frozen=True, kw_only=True, repr=False)
class Slopes(Formulas):
    """The slope of dp/dt against p at each fixed point: negative means stable."""

    at_zero: sp.Expr
    interior: sp.Expr
    at_one: sp.Expr


def violator_payoff() -> sp.Expr:
    """What a violator expects, (3.2). A complier gets r, (3.1)."""
    caught = lam * q
    return caught * (r - f) + (1 - caught) * (r + l)


def inspector_payoff() -> sp.Expr:
    """What the inspector expects: (3.3), with the factor 1 − λq that (3.10) has."""
    caught = lam * q
    return N * p * (caught * f - (1 - caught) * l) - F(q)


def replicator(shame: sp.Expr = 0) -> sp.Expr:
    """The rate dp/dt of (3.9), from the flows of people between the strategies in (3.5).

    Parameters
    ----------
    shame : sympy.Expr, optional
        Taken off the violator's payoff, which gives (3.17).
    """
    gap = sp.Symbol("gap", real=True)
    # A switch happens at rate β × max(gap, 0), written with Abs so that SymPy can cancel it.
    taking_up, giving_up = (beta * (lead + sp.Abs(lead)) / 2 for lead in (gap, -gap))
    net = sp.expand(taking_up - giving_up)
    lead = l + sp.factor(violator_payoff() - r - l) - shame
    return omega * p * (1 - p) * net.subs(gap, lead)


def first_order_condition() -> sp.Expr:
    """The inspector's marginal payoff, which is zero at an interior best response: (3.13)."""
    return sp.collect(sp.expand(inspector_payoff().diff(q)), N * lam * p)


def best_response_slope() -> sp.Expr:
    """The slope dq̂/dp of Proposition 3.2, by implicit differentiation of (3.13)."""
    condition = first_order_condition()
    return sp.factor(-condition.diff(p) / condition.diff(q))


def interior_fixed_point() -> Point:
    """Theorem 3.1(ii): imitation stops at (3.15), and the inspector is content to stay there."""
    (q_star,) = sp.solve(replicator(), q)
    (p_star,) = sp.solve(first_order_condition(), p)
    return Point(p=p_star.subs(q, sp.factor(q_star)), q=sp.factor(q_star))


def linearisations() -> Slopes:
    """The three slopes of (3.16) in the proof of Theorem 3.1.

    Returns
    -------
    Slopes
        Under A2, so that q̂(0) = 0 and q̂(1) = 1. In `interior`, p and q stand for p* and q*.
    """
    rate = replicator()
    # The chain rule: q follows p. At p = 0 and p = 1 the second term vanishes.
    direct, through_q = rate.diff(p), rate.diff(q) * best_response_slope()
    return Slopes(
        at_zero=sp.factor((direct + through_q).subs(p, 0).subs(q, 0)),
        interior=sp.factor(sp.simplify(direct.subs(q, interior_fixed_point().q)) + through_q),
        at_one=sp.factor((direct + through_q).subs(p, 1).subs(q, 1)),
    )
