"""Derivations in SymPy, one file for each section of the paper.

Everything here starts from the payoffs and imports no model, so it is an independent check on
the numbers. The symbols `l f lam c r N omega beta delta sigma p q L` and the functions `F` and `g`
carry the paper's names.
"""

from inspectlab.symbolic.foresight import enforcement_dynamics, hamiltonian, saddle
from inspectlab.symbolic.game import mixed_equilibrium, payoffs
from inspectlab.symbolic.imitation import (
    best_response_slope,
    first_order_condition,
    inspector_payoff,
    interior_fixed_point,
    linearisations,
    replicator,
    violator_payoff,
)
from inspectlab.symbolic.norms import g, norm_linearisations
from inspectlab.symbolic.severity import (
    L,
    population_severity_equilibrium,
    severity_equilibrium,
    sigma,
    tilt_rate,
)
from inspectlab.symbolic.symbols import F, N, beta, c, delta, equal, f, l, lam, omega, p, q, r

__all__ = [
    "F",
    "L",
    "N",
    "best_response_slope",
    "beta",
    "c",
    "delta",
    "enforcement_dynamics",
    "equal",
    "f",
    "first_order_condition",
    "g",
    "hamiltonian",
    "inspector_payoff",
    "interior_fixed_point",
    "l",
    "lam",
    "linearisations",
    "mixed_equilibrium",
    "norm_linearisations",
    "omega",
    "p",
    "payoffs",
    "population_severity_equilibrium",
    "q",
    "r",
    "replicator",
    "saddle",
    "severity_equilibrium",
    "sigma",
    "tilt_rate",
    "violator_payoff",
]
