import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import solve_ivp
from support import chances, money

from inspectlab import Cost, SeverityGame
from inspectlab.models.example import TAX_OFFICE as OFFICE
from inspectlab.models.tilt import imitate, selected_equilibrium

GAME = SeverityGame(max_crime=2, fine_rate=0.5, detection=0.8, inspection_cost=0.6)
LEVELS, EVEN = np.linspace(0, 2, 41), np.full(41, 1 / 41)


def regret_by_search(model, crime, q):
    """From Figure 5's outcomes, trying every option on a grid."""
    levels, shares = np.array(list(crime)), np.array(list(crime.values()))
    single = isinstance(model, SeverityGame)

    def takings(level, q):
        return (1 - model.detection * q) * level - model.detection * q * model.fine_rate * level

    def inspector(q):
        bill = model.inspection_cost * q if single else model.cost(q)
        return -(1 if single else model.size) * shares @ takings(levels[:, None], q) - bill

    best = takings(np.linspace(0, model.max_crime, 11), q).max()
    return best - shares @ takings(levels, q), inspector(np.linspace(0, 1, 2001)).max() - inspector(
        q
    )[0]


def test_reference_equilibria():
    assert (GAME.equilibrium().mean_crime, GAME.equilibrium().q) == pytest.approx((0.5, 5 / 6))
    assert (OFFICE.equilibrium().mean_crime, OFFICE.equilibrium().q) == pytest.approx(
        (5 / 12, 5 / 6)
    )


@given(
    money, st.floats(0, 4), chances, money, st.floats(0, 100), st.floats(1, 500), st.floats(0, 1)
)
def test_every_equilibrium_has_no_regret_corners_included(top, rate, detection, c, a, alpha, q):
    shared = {"max_crime": top, "fine_rate": rate, "detection": detection}
    game = GAME.replace(inspection_cost=c, **shared)
    for model in (game, OFFICE.replace(cost=Cost.polynomial(a, alpha), **shared)):
        point = model.equilibrium()
        crime = {0: 1 - point.mean_crime / top, top: point.mean_crime / top}
        assert max(regret_by_search(model, crime, point.q)) < 1e-9
        elsewhere = {0: 0.2, top / 2: 0.5, top: 0.3}
        regret = model.regret(elsewhere, q)
        expected = regret_by_search(model, elsewhere, q)
        assert (regret.individual, regret.inspector) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("model", "q", "failed", "unique"),
    [
        (GAME.replace(fine_rate=0.1), 1, ["A4"], True),
        (GAME.replace(inspection_cost=3), 0, ["A4"], True),
        (GAME.replace(fine_rate=0.25), 1, ["A4"], False),
        (OFFICE.replace(fine_rate=0.1), 1, ["A1"], True),
        (OFFICE.replace(fine_rate=0.25), 1, ["A1"], False),
        (OFFICE.replace(cost=Cost.quadratic(200)), 0.6, ["A2"], True),
        (OFFICE.replace(cost=Cost.quadratic(200), fine_rate=0.25), 0.5, ["A1", "A2"], True),
    ],
)
def test_the_corners(model, q, failed, unique):
    point = model.equilibrium()
    assert (point.mean_crime, point.q, point.unique) == (2, pytest.approx(q), unique)
    assert model.assumptions().failed == failed


@pytest.mark.parametrize(
    "crime",
    [
        {0: 0.75, 2: 0.25},
        [0, 0.5, 1],
        0.5,
        stats.uniform(0, 1),
        stats.beta(0.5, 1.5, scale=2),
        stats.binom(2, 0.25),
        lambda level: 1.0 if level < 1 else 0.0,
        stats.norm(0.5, 0.01).pdf,
    ],
    ids=lambda crime: type(crime).__name__,
)
def test_only_the_mean_matters(crime):
    regret = GAME.regret(crime, 5 / 6)
    assert (regret.individual, regret.inspector) == pytest.approx((0, 0), abs=1e-8)
    assert GAME.regret(crime, 0.5).individual == pytest.approx(0.4 * 1.5)


@pytest.mark.parametrize(
    ("crime", "message"),
    [
        ({0: 75, 2: 25}, "add up to 1, not 100"),
        ({3: 1}, "from 0 to max_crime, 2, not 3"),
        (stats.expon(), "each end of the distribution"),
        (lambda level: 1.0, "integrate to 1"),
        (lambda level: -1.0, "density at"),
        ([], "crime must be"),
        ([[0, 2], [0.5, 0.5]], "dictionary"),
    ],
)
def test_a_meaningless_distribution_is_refused(crime, message):
    with pytest.raises(ValueError, match=message):
        OFFICE.regret(crime, 0.5)


@pytest.mark.parametrize("seed", range(3))
def test_the_tilt_solves_the_full_replicator_system(seed):
    start, times = np.random.default_rng(seed).dirichlet(np.ones(41)), [0, 3, 30, 300]

    def full(t, shares):
        shares = shares / shares.sum()
        payoffs = LEVELS * (1 - 1.2 * OFFICE.best_response(shares @ LEVELS))
        return 0.25 * shares * (payoffs - shares @ payoffs)

    expected = solve_ivp(full, (0, 300), start, "DOP853", times, rtol=1e-11, atol=1e-14).y.T
    assert imitate(OFFICE, LEVELS, start, times, 0.25).weights == pytest.approx(expected, abs=1e-7)


def test_reference_tilt():
    assert selected_equilibrium(OFFICE, LEVELS, EVEN).theta == pytest.approx(-2.14151861, abs=1e-8)
    assert imitate(OFFICE, LEVELS, EVEN, 1e9, 0.25).theta == pytest.approx(-2.14151861, abs=1e-7)


def test_imitation_cannot_invent_a_level():
    levels, start = [0, 0.3, 2], [0.5, 0.5, 0]
    assert imitate(OFFICE, levels, start, 1e6, 0.25).weights == pytest.approx([0, 1, 0])
    with pytest.raises(ValueError, match="cannot invent"):
        selected_equilibrium(OFFICE, levels, start)
    with pytest.raises(ValueError, match="A1"):
        selected_equilibrium(OFFICE.replace(fine_rate=0.1), LEVELS, EVEN)
