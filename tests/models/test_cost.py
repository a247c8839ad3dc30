import numpy as np
import pytest
import sympy as sp
from scipy.optimize import minimize_scalar

from inspectlab import Cost
from inspectlab.models.example import CITY

x = sp.Symbol("x")
CONVEX = [
    100 * x**2,
    60 * x + 50 * x**2,
    60 * x + x**2 / 1000,
    300 * x**4,
    100 * x ** sp.Rational(3, 2),
    100 * x**1.5,
    20 * (sp.exp(2 * x) - 1),
    -40 * sp.log(1 - x),
    50 * (1 - sp.sqrt(1 - x**2)),
    90 * ((1 - x) * sp.log(1 - x) + x),
    50 * x**2 + 200 * sp.Max(x - sp.Rational(1, 2), 0) ** 2,
    50 * x**2 + 80 * sp.Max(x - 0.3, 0),
    sp.Piecewise((50 * x**2, x < 0.5), (100 * x**2 - 50 * x + 12.5, True)),
]


@pytest.mark.parametrize("expression", CONVEX, ids=str)
def test_best_response_maximises_the_payoff(expression):
    city = CITY.replace(cost=Cost.from_expression(expression))
    crime = np.linspace(0, 1, 12)
    responses = city.best_response(crime)
    for p, q in zip(crime, responses, strict=True):
        search = minimize_scalar(
            lambda q, p=p: -city.inspector_payoff(p, q), bounds=(0, 1), options={"xatol": 1e-10}
        )
        assert city.inspector_payoff(p, q) >= -search.fun - 1e-10
    assert (np.diff(responses) >= 0).all()


def test_a_best_response_can_stick_at_either_end():
    city = CITY.replace(cost=Cost.from_expression(60 * x + 50 * x**2))
    assert city.best_response([0.1, 0.25, 0.5, 0.9]) == pytest.approx([0, 0, 0.6, 1], abs=1e-15)
    cubic = CITY.replace(cost=Cost.polynomial(60, 0, 20))
    assert list(cubic.best_response([0.1, 0.9])) == [0, 1]


@pytest.mark.parametrize(
    "expression",
    [
        60 * x,
        160 * x - 60 * x**2,
        100 * sp.sqrt(x),
        400 * x**2 - 640 * x**3 + 350 * x**4,
        50 * x**2 + 80 * sp.Min(x, 0.3),
        60 * x + sp.Max(x - 0.5, 0) ** 2,
    ],
    ids=str,
)
def test_solvers_decline_a_cost_that_is_not_strictly_convex(expression):
    city = CITY.replace(cost=Cost.from_expression(expression))
    assert not city.assumptions()["A2"]
    for solve in (
        city.fixed_points,
        lambda: city.best_response(0.5),
        lambda: city.trajectory(0, 1),
    ):
        with pytest.raises(ValueError, match="A2"):
            solve()


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (x**2 + 1, r"F\(0\) = 0"),
        (sp.log(x), r"F\(0\) = 0"),
        (x * sp.Symbol("a"), "one symbol"),
        (sp.Function("G")(x), "one symbol"),
        (sp.sqrt(x - 2), "real and finite"),
        ("100*q**2", "SymPy expression"),
        (lambda q: q**2, "SymPy expression"),
    ],
)
def test_a_meaningless_expression_is_refused(expression, message):
    with pytest.raises((ValueError, TypeError), match=message):
        Cost.from_expression(expression)


def test_three_ways_to_one_cost():
    assert Cost.quadratic(100) == Cost.polynomial(0, 100) == Cost.from_expression(100 * x**2)
    with pytest.raises(ValueError, match=r"alpha must be.*-1"):
        Cost.quadratic(-1)
