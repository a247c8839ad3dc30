"""§4: choosing how much crime to commit. Here l is the level that the individual chooses."""

from dataclasses import dataclass

import sympy as sp

from inspectlab.symbolic.game import payoffs
from inspectlab.symbolic.imitation import inspector_payoff, violator_payoff
from inspectlab.symbolic.symbols import Formulas, beta, f, l, omega, p, q

sigma, L = sp.symbols("sigma L", positive=True)


@dataclass(frozen=True, kw_only=True, repr=False)
class MeanPoint(Formulas):
    """Formulas for the `mean_crime` and enforcement `q` of an equilibrium."""

    mean_crime: sp.Expr
    q: sp.Expr


def _marginal_gain() -> sp.Expr:
    """What one more unit of crime pays the individual, when the fine is σl."""
    return violator_payoff().subs(f, sigma * l).diff(l)


def _averaged(payoff: sp.Expr) -> sp.Expr:
    """The mean of a payoff over any distribution of l with mean L."""
    slope, intercept = sp.Poly(payoff.subs(f, sigma * l), l).all_coeffs()  # fails unless linear
    return slope * L + intercept


def _indifferent_at(marginal_payoff: sp.Expr) -> MeanPoint:
    q_star = sp.factor(sp.solve(_marginal_gain(), q)[0])
    mean = sp.factor(sp.solve(marginal_payoff, L)[0])
    return MeanPoint(mean_crime=mean.subs(q, q_star), q=q_star)


def severity_equilibrium() -> MeanPoint:
    """Proposition 4.1: (4.2) makes the individual indifferent, and (4.3) the inspector."""
    inspect, stay_away = payoffs()[1][0, :]
    return _indifferent_at(_averaged(inspect - stay_away))


def population_severity_equilibrium() -> MeanPoint:
    """Proposition 4.2: the mean (4.6) at which q* meets the first-order condition (4.5)."""
    return _indifferent_at(_averaged(inspector_payoff().subs(p, 1)).diff(q))


def tilt_rate() -> sp.Expr:
    """The rate dθ/dt: how fast the replicator (3.8) moves log Φ(l), for each unit of l."""
    return omega * beta * sp.collect(sp.expand(_marginal_gain()), q, sp.factor)
