import numpy as np
import pytest
from scipy.special import expit, logit

from inspectlab.models.crackdowns import crackdown_limit, crackdown_path, crackdown_value
from inspectlab.models.example import CITY, CONCAVE_CITY
from inspectlab.models.plans import jacobian, steady_state

P_STAR = 11 / 24


@pytest.mark.parametrize(("step", "spirals"), [(-1e-6, True), (1e-6, False)])
def test_the_spiral_becomes_a_node_at_143_over_120(step, spirals):
    eigenvalues = np.linalg.eigvals(jacobian(CONCAVE_CITY, 143 / 120 + step))
    assert np.iscomplex(eigenvalues).all() == spirals
    assert (eigenvalues.real > 0).all()


def test_reference_payoffs():
    assert steady_state(CONCAVE_CITY) == pytest.approx((P_STAR, 5 / 12))
    assert CONCAVE_CITY.inspector_payoff(P_STAR, 5 / 12) / 0.1 == pytest.approx(-562.5)
    assert crackdown_value(CONCAVE_CITY, 0.1, P_STAR, 0.1) == pytest.approx(-416.5, abs=0.05)
    assert crackdown_limit(CONCAVE_CITY, 0.1, P_STAR) == pytest.approx(-415.28, abs=0.005)


def test_the_value_is_what_the_path_earns():
    path = crackdown_path(CONCAVE_CITY, 0.3, period=4, horizon=4)
    flow = np.exp(-0.1 * path.t) * CONCAVE_CITY.inspector_payoff(path.p, path.q)
    for_ever = np.trapezoid(flow, path.t) / (1 - np.exp(-0.4))
    assert crackdown_value(CONCAVE_CITY, 0.1, 0.3, 4) == pytest.approx(for_ever, abs=0.02)
    assert path.p[-1] == pytest.approx(0.3)


@pytest.mark.parametrize("p0", [0.1, P_STAR, 0.9])
def test_a_fast_thermostat_nears_the_limit_and_nothing_passes_it(p0):
    limit = crackdown_limit(CONCAVE_CITY, 0.1, p0)
    x, total, step = logit(p0), 0, 0.005
    for t in np.arange(step / 2, 120, step):
        q = x > logit(100 / 240)
        move = step * 0.25 * (1 - 2.4 * q)
        total += step * np.exp(-0.1 * t) * (100 * expit(x + move / 2) * (2.4 * q - 1) - 100 * q)
        x += move
    assert total == pytest.approx(limit, abs=0.02)
    assert all(crackdown_value(CONCAVE_CITY, 0.1, p0, period) < limit for period in (0.01, 1, 30))


def test_the_limit_is_declined_for_a_convex_cost():
    with pytest.raises(ValueError, match="below the line"):
        crackdown_limit(CITY, 0.1, 0.5)
