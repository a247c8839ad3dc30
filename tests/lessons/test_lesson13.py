"""Lesson 13's morals, the numbers in its prose, and its question on paper."""

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import simpson
from scipy.optimize import brentq
from scipy.special import expit, logit
from support import ROOT, read

from inspectlab import Cost, policy_with_norm
from inspectlab.course.exercises.lesson13 import EXERCISES
from inspectlab.models.example import CITY_WITH_NORM as CITY
from inspectlab.models.example import GAME

CELLS = read(ROOT / "notebooks/13_escaping_the_trap.ipynb").cells
PROSE = "\n".join(cell.source for cell in CELLS if cell.cell_type == "markdown")
_, HONEST, TIPPING, TRAP, _ = (point.p for point in CITY.fixed_points())
LUCKY = CITY.replace(fine=2, cost=Cost.quadratic(100))


@pytest.fixture(scope="module")
def lesson():
    """The notebook's variables, once it has run."""
    names = {}
    for cell in CELLS:
        if cell.cell_type == "code" and "explore." not in cell.source:
            exec(cell.source, names)
    return names


def first_choices(lesson, discount, weeks):
    """Her first q in the trap, for each term of office up to so many `weeks`."""
    value, firsts = np.zeros_like(lesson["grid"]), []
    for _ in range(weeks):
        value, choice = lesson["one_more_week"](value, discount)
        firsts.append(np.interp(logit(TRAP), lesson["grid"], choice))
    return np.array(firsts)


def test_the_planner_with_a_norm_has_two_saddles_and_a_skiba_point(lesson):
    # The references come from the envelope of the stable arms, and from direct optimisation.
    steady = [[0.050376, 0.114269], [0.385148, 0.519820], [0.567196, 0.567611]]
    rates = [[-0.036808, 0.186808], 0.075 + np.array([-1, 1]) * 0.188342j, [-0.070811, 0.220811]]
    assert np.allclose(lesson["steady"], steady, atol=1e-6)
    for point, expected in zip(steady, rates, strict=True):
        found = np.sort(np.linalg.eigvals(lesson["jacobian"](*point)))
        assert np.allclose(found, expected, atol=1e-5)
    assert lesson["skiba"] == pytest.approx(0.419971, abs=0.002)
    at = logit([0.05, 0.35, 0.9])
    q, value = (np.interp(at, lesson["grid"], lesson[name]) for name in ("choice", "value"))
    assert np.allclose(q, [0.113603, 0.640211, 0.827425], atol=0.015)
    assert np.allclose(value, [-34.28906, -151.86168, -149.96593], atol=0.4)
    assert f"saddle at {steady[0][0]:.1%} and another at {steady[2][0]:.1%}" in PROSE
    assert (
        f"tipping point, {TIPPING:.1%}, nor her unstable steady state, {steady[1][0]:.1%}" in PROSE
    )
    assert f"honest city's {HONEST:.1%}" in PROSE


def test_both_arms_pass_through_40_percent_and_the_low_one_is_better(lesson):
    totals = []
    for halves in lesson["arms"]:
        ((p, q),) = (half for half in halves if half[0].min() < 0.4 < half[0].max())
        cross = np.flatnonzero(np.diff(np.sign(p - 0.4)))[0]
        share = (0.4 - p[cross]) / (p[cross + 1] - p[cross])
        z = q[cross] + share * (q[cross + 1] - q[cross])  # z = q with the cost of §3.2
        shame = CITY.shame(0.4)
        totals.append((100 * z * (1.76 * z - 1 + shame) - 40 * shame - 88 * z**2) / 0.15)
    assert totals[0] > totals[1]
    assert totals[0] == pytest.approx(lesson["plan"].value(0.4), abs=0.3)


def test_the_campaign_is_nine_bad_weeks_and_then_better_ones():
    plan, weeks = policy_with_norm(CITY, 0.05), np.linspace(0, 400, 8001)
    path, staying = plan.trajectory(TRAP, weeks), CITY.inspector_payoff(TRAP, TRAP)
    payoffs = CITY.inspector_payoff(path.p, path.q)
    assert round(weeks[payoffs < staying].max()) == 9
    assert 9 < weeks[path.q > TRAP].max() < 10
    assert CITY.shame(path.p[path.q.argmax()]) < 0.05  # she peaks before shame returns
    total = simpson(np.exp(-0.05 * weeks) * payoffs, x=weeks)
    assert total == pytest.approx(plan.value(TRAP), abs=0.2)
    assert total > staying / 0.05
    assert f"from {TRAP:.2f} to {path.q[0]:.2f} at once" in PROSE
    assert f"Crime ends at {plan.long_run(TRAP):.1%}" in PROSE
    assert f"still checks {path.q[-1]:.0%} of rides" in PROSE
    assert f"he would check only {CITY.best_response(path.p[-1]):.1%}" in PROSE
    assert f"costs her {-staying:.0f} fares a week" in PROSE
    assert payoffs[weeks < 9].mean() == pytest.approx(-40, abs=1)


def test_a_saddle_need_not_be_optimal():
    def rest(p):
        shame, slope = CITY.shame(p), (CITY.shame(p + 1e-6) - CITY.shame(p - 1e-6)) / 2e-6
        a = 0.25 * p * (1 - p)
        return (0.05 + a * slope) * ((1 - shame) / 1.76 - p) - a * shame

    assert rest(0.53) > 0 > rest(0.6)  # R falls
    p = brentq(rest, 0.53, 0.6)
    sitting = CITY.inspector_payoff(p, (1 - CITY.shame(p)) / 1.76) / 0.05
    assert policy_with_norm(CITY, 0.05).value(p) > sitting + 100


def test_patience_raises_her_threshold_unless_dodgers_are_profitable(lesson):
    assert (np.diff(lesson["borders"]) < 0).all()
    assert min(lesson["borders"]) > TIPPING
    assert policy_with_norm(CITY, 0.1).long_run(TRAP) > 0.5
    assert policy_with_norm(CITY, 0.099).long_run(0.99) < 0.05
    patient, hasty = (policy_with_norm(CITY, d, harm=-0.5).thresholds[0] for d in (0.05, 0.15))
    assert patient < hasty < TIPPING


def test_the_refund_makes_her_let_the_norm_collapse():
    plan = policy_with_norm(LUCKY, 0.1, harm=-0.5)
    assert np.allclose(plan.thresholds + plan.destinations, [0.215005, 0.040534, 0.636877], 0, 1e-3)
    path = plan.trajectory(0.25, np.arange(41))
    assert path.q[0] == path.q[1] == 0 < path.q[2]
    assert (np.diff(path.p) > 0).all()
    assert policy_with_norm(LUCKY, 0.1).thresholds == []
    _, only, _ = LUCKY.fixed_points()
    assert f"crime ends at {only.p:.1%} from every start" in PROSE
    p, q = np.array([[0.040534, 0.636877], [0.083656, 0.416593]])
    low, high = LUCKY.inspector_payoff(p, q) + 50 * p
    assert f"makes {high:.0f} fares a week at high crime, and would lose {-low:.0f} at" in PROSE
    assert f"where {p[1]:.1%} dodge" in PROSE


def test_only_a_large_enough_profit_from_crime_stops_the_campaign():
    assert CITY.shame(TRAP) < 0.1  # so either refund makes a dodger profitable in the trap
    small, large = (policy_with_norm(CITY, 0.05, harm).long_run(TRAP) for harm in (-0.1, -0.2))
    assert small < TIPPING < large
    assert "profits enough from crime" in PROSE


def test_the_smallest_charge_by_the_lessons_own_method(lesson, monkeypatch):
    charge, weekly = EXERCISES["b"].right, lesson["weekly"]
    for harm, escapes in [(charge - 0.01, False), (charge, True)]:
        monkeypatch.setitem(lesson, "weekly", weekly - 100 * harm * expit(lesson["halfway"]))
        value = np.zeros_like(lesson["grid"])
        for _ in range(90):
            value, choice = lesson["one_more_week"](value, 0.15)
        x = logit(TRAP)
        for _ in range(150):
            x += lesson["speed"](x, np.interp(x, lesson["grid"], choice))
        assert (expit(x) < TIPPING) == escapes
    stuck = policy_with_norm(CITY, 0.15, charge - 0.01).long_run(TRAP)
    assert (
        f"A charge of {charge} fares is enough. One step less leaves crime at {stuck:.0%}" in PROSE
    )
    assert f"\\delta = {EXERCISES['a'].right:.3f}$" in PROSE


def test_a_short_term_of_office_stops_even_the_most_patient(lesson):
    firsts = first_choices(lesson, 0.05, EXERCISES["c"].right)
    assert np.allclose(firsts[:-1], 0.57)
    assert round(firsts[-1], 1) == 0.8
    assert f"She needs {len(firsts)} weeks. With {len(firsts) - 1} she holds" in PROSE
    for discount in (1e-6, 0.01):
        assert np.allclose(first_choices(lesson, discount, 18), 0.57)  # four months


def test_on_paper_a_round_is_a_contraction(lesson):
    one, other = np.random.default_rng(0).normal(0, 50, (2, len(lesson["grid"])))
    for discount in (0.15, 0.05):
        after = [lesson["one_more_week"](each, discount)[0] for each in (one, other)]
        assert np.abs(after[0] - after[1]).max() <= np.exp(-discount) * np.abs(one - other).max()
        assert f"{np.log(10) / discount:.0f} at $\\delta = {discount}$" in PROSE


def test_on_paper_crime_moves_away_on_both_sides_of_a_skiba_point():
    p, q, z, a, N, K, gain, g, h = sp.symbols("p q z a N K l g h")
    F, response = sp.Function("F"), sp.Function("response")(z)
    p_dot = a * (gain - K * q - g)
    right = N * p * (K * q - gain - h) - F(q) + N * (p - z) / a * p_dot
    assert sp.expand(right - (N * z * (K * q - gain + g) - N * p * (g + h) - F(q))) == 0
    slope = right.subs(q, response).diff(z).subs(F(response).diff(response), N * K * z)
    assert sp.expand(slope + N * p_dot.subs(q, response) / a) == 0
    assert r"\delta V = Nz\,(Kq - l + g) - Np\,(g + h) - F(q)" in PROSE
    holding = (1 - CITY.shame(0.419971)) / CITY.stake
    assert (
        f"if $q = {holding:.2f}$, which is indeed between {0.477225:.2f} and {0.615971:.2f}"
        in PROSE
    )


def test_a_binding_promise_ends_crime_but_he_would_like_to_break_it():
    hers, his = GAME.payoffs()
    for q, deters in [(5 / 12 - 1e-6, False), (5 / 12 + 1e-6, True)]:
        dodge, pay = hers @ [q, 1 - q]
        assert (pay > dodge) == deters
    inspect, rest = his[1]  # against a passenger who pays
    assert inspect < rest
    assert "more than 5/12" in PROSE


def test_the_same_promise_leaves_noisy_passengers_dodging():
    dodge, pay = GAME.payoffs()[0] @ [0.5, 0.5]
    assert pay > dodge
    assert expit(2 * (dodge - pay)) > 1 / 3
    assert "only if they never err" in PROSE
