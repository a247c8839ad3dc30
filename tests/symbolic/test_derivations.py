"""Each derivation against the formula that the paper prints, and against the numeric models."""

import numpy as np
import pytest
import sympy as sp

from inspectlab import symbolic
from inspectlab.models.example import CITY, GAME
from inspectlab.models.plans import jacobian
from inspectlab.symbolic import F, N, beta, c, equal, f, l, lam, omega, p, q, r

K = lam * (l + f)
TRAMS = {l: 1, f: 2, lam: 0.8, c: 0.6, r: 0, N: 100, omega: 0.5, beta: 0.5}


def on_the_trams(formula):
    return formula.replace(F, sp.Lambda(q, 100 * q**2)).doit().subs(TRAMS)


def test_equal_can_say_no():
    assert not equal(l / K, c / K)
    assert not equal(sp.Matrix([l, f]), sp.Matrix([l, c]))


def test_table_2_as_printed():
    individual, inspector = symbolic.payoffs()
    assert equal(individual, sp.Matrix([[r + (1 - lam) * l - lam * f, r + l], [r, r]]))
    assert equal(inspector, sp.Matrix([[-c + lam * f - (1 - lam) * l, -l], [-c, 0]]))
    numbers = np.array([individual.subs(TRAMS).tolist(), inspector.subs(TRAMS).tolist()], float)
    assert numbers == pytest.approx(np.array(GAME.payoffs()))


def test_theorem_2_1():
    point = symbolic.mixed_equilibrium()
    assert equal(point.p, c / K)
    assert equal(point.q, l / K)
    assert r"\text{p} &= \frac{c}" in point._repr_latex_()


def test_proposition_3_1():
    assert equal(symbolic.replicator(), omega * beta * p * (1 - p) * (l - lam * q * (l + f)))


def test_the_inspectors_payoff_is_3_10_and_not_3_3():
    def printed(escaping):
        return -F(q) + N * p * lam * q * f - N * p * (1 - lam * escaping) * l

    assert equal(symbolic.inspector_payoff(), printed(q))
    assert not equal(symbolic.inspector_payoff(), printed(p))
    number = on_the_trams(symbolic.inspector_payoff()).subs({p: 0.3, q: 0.7})
    assert float(number) == pytest.approx(CITY.inspector_payoff(0.3, 0.7))


def test_proposition_3_2():
    assert equal(symbolic.first_order_condition(), -F(q).diff(q) + N * p * K)
    assert equal(symbolic.best_response_slope(), N * K / F(q).diff(q, 2))


def test_the_interior_fixed_point():
    point = symbolic.interior_fixed_point()
    assert equal(point.q, l / K)
    assert equal(point.p, F(q).diff(q).subs(q, l / K) / (N * K))
    assert float(on_the_trams(point.p)) == pytest.approx(CITY.fixed_points()[1].p)


def test_the_three_linearisations_match_the_numeric_slopes():
    slopes = symbolic.linearisations()
    assert equal(slopes.at_zero, omega * beta * l)
    formulas = slopes.at_zero, slopes.interior, slopes.at_one
    for formula, point in zip(formulas, CITY.fixed_points(), strict=True):
        low, high = np.clip([point.p - 1e-7, point.p + 1e-7], 0, 1)
        numeric = (CITY.velocity(high) - CITY.velocity(low)) / (high - low)
        assert float(on_the_trams(formula).subs(p, point.p)) == pytest.approx(numeric, rel=1e-5)


def test_proposition_3_3():
    g, slopes = symbolic.g, symbolic.norm_linearisations()
    k = omega * beta
    assert equal(symbolic.replicator(g(p)), k * p * (1 - p) * (l - K * q - g(p)))
    assert equal(slopes.at_zero, k * (l - g(0)))
    assert equal(slopes.at_one, -k * (l - K - g(1)))
    assert equal(slopes.interior, -k * p * (1 - p) * (N * K**2 / F(q).diff(q, 2) + g(p).diff(p)))


def test_equation_3_26():
    printed = symbolic.delta * (F(q).diff(q) - N * p * K) / F(q).diff(q, 2)
    assert equal(symbolic.enforcement_dynamics(), printed)


def test_theorem_3_2():
    saddle, delta = symbolic.saddle(), symbolic.delta
    steering, learning = omega * beta * p * (1 - p) * K, delta * N * K / F(q).diff(q, 2)
    assert equal(saddle.jacobian, sp.Matrix([[0, -steering], [-learning, delta]]))
    assert equal(saddle.determinant, -steering * learning)
    assert saddle.trace == delta
    numbers = on_the_trams(saddle.jacobian).subs({p: 25 / 72, delta: 0.1})
    assert np.array(numbers.tolist(), float) == pytest.approx(jacobian(CITY, 0.1))


def test_proposition_4_1():
    point, stake = symbolic.severity_equilibrium(), lam * (symbolic.sigma + 1)
    assert equal(point.mean_crime, c / stake)
    assert equal(point.q, 1 / stake)


def test_proposition_4_2():
    point, stake = symbolic.population_severity_equilibrium(), lam * (symbolic.sigma + 1)
    assert equal(point.mean_crime, F(q).diff(q).subs(q, 1 / stake) / (N * stake))
    assert equal(symbolic.tilt_rate(), omega * beta * (1 - stake * q))
