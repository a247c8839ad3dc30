"""Lesson 09's morals, their counter-examples, and its question on paper."""

from fractions import Fraction

import nashpy
import numpy as np
import pytest
import sympy as sp
from scipy.special import logit, ndtr, ndtri
from support import ROOT, read

from inspectlab import SigmoidNorm
from inspectlab.models.dresher import dresher_stage, visit_chances
from inspectlab.models.example import ALARMS, WELFARE

CELLS = read(ROOT / "notebooks/09_classic_models.ipynb").cells
PROSE = "\n".join(cell.source for cell in CELLS if cell.cell_type == "markdown")


def test_both_ends_of_the_tie_guarantee_the_value_and_one_is_flat():
    for n in range(1, 13):
        for m in range(1, n + 2):
            level = (1 + dresher_stage(n, m).value) / 2
            assert visit_chances(n, m) == [level] * n
            eager = visit_chances(n, m, thrifty=False)
            assert min(eager) >= level
            assert eager[-1] == 2 * level
            assert level < Fraction(m, n)  # visits are saved
    assert visit_chances(10, 3)[0] == Fraction(23, 88)
    assert 1 - sum(visit_chances(10, 1)) == visit_chances(10, 1)[0] == Fraction(1, 11)


def test_a_schedule_needs_whole_numbers():
    assert visit_chances(0, 2) == []
    assert visit_chances(2, 0) == [0, 0]
    with pytest.raises(ValueError, match="inspections must be"):
        visit_chances(3, 1.5)


def test_the_plants_own_penalty_moves_its_violations():
    rates = [ALARMS.replace(penalty=b).equilibrium().violation for b in np.linspace(1, 5, 9)]
    assert (np.diff(rates) < 0).all()
    assert f"from {rates[0]:.2%} to {rates[-1]:.2%}" in PROSE


def test_a_penalty_below_the_harm_of_a_false_alarm_need_not_deter():
    for share in (0.2, 0.9):
        assert ALARMS.replace(penalty=share * ALARMS.accusation_harm).equilibrium().violation == 1
    # The lesson says only "one equilibrium", since a threshold of 0 would still deter here.
    assert ndtr(-2) - 0.09 * ndtr(2) + ALARMS.accusation_harm * ndtr(0) < 0
    assert "one equilibrium is that the alarm always rings" in PROSE
    assert "once it exceeds the harm of a false alarm" in PROSE


def test_the_inspectors_own_payoffs_leave_his_threshold_alone():
    changed = ALARMS.replace(alarm_cost=0.7, detected_loss=0.1)
    assert changed.equilibrium().threshold == ALARMS.equilibrium().threshold


def test_a_fading_norm_need_not_give_several_equilibria():
    weak = SigmoidNorm(strength=0.1, midpoint=0.35, steepness=15)
    states = WELFARE, WELFARE.replace(stigma=weak), WELFARE.replace(transfer=0.5)
    assert [len(state.equilibria()) for state in states] == [3, 1, 1]


def test_on_paper_the_best_rule_is_a_threshold():
    x, d, e, p, saving = sp.symbols("x d e p saving", positive=True)  # saving is 1 − a
    ratio = sp.simplify(sp.exp(-((x - d) ** 2) / 2) / sp.exp(-(x**2) / 2))
    assert sp.simplify(ratio / sp.exp(d * x - d**2 / 2)) == 1
    threshold = d / 2 + sp.log((1 - p) * e / (p * saving)) / d
    assert sp.simplify(p * sp.expand(ratio.subs(x, threshold)) * saving - (1 - p) * e) == 0
    assert r"\exp(dx - d^2/2)" in PROSE
    assert r"s = \frac{d}{2} + \frac{1}{d}\ln\frac{(1-p)\,e}{p\,(1-a)}" in PROSE


@pytest.mark.parametrize(("b", "d"), [(0.5, 1), (1, 2), (5, 3)])
def test_on_paper_the_equilibrium_with_harmless_accusations(b, d):
    point = ALARMS.replace(accusation_harm=1e-12, penalty=b, signal=d).equilibrium()
    z, e, a = ndtri(b / (1 + b)), ALARMS.alarm_cost, ALARMS.detected_loss
    assert (point.miss, point.threshold) == pytest.approx((b / (1 + b), d + z))
    assert logit(point.violation) == pytest.approx(np.log(e / (1 - a)) - d**2 / 2 - d * z)
    assert r"$s = d + z$, where $z = \Phi^{-1}(b/(1+b))$" in PROSE
    assert r"\ln\frac{p}{1-p} = \ln\frac{e}{1-a} - \frac{d^2}{2} - dz" in PROSE


@pytest.mark.parametrize("b", [1, 5])
def test_on_paper_a_fixed_light_restores_the_rule(b):
    alpha, beta, e, a = 0.1, 0.3, 0.2, 0.5
    plant = [[beta - b * (1 - beta), 1], [0, 0]]
    inspector = [[-beta - a * (1 - beta), -1], [-alpha * e, 0]]
    ((violate, heed),) = nashpy.Game(plant, inspector).support_enumeration()
    assert violate[0] == pytest.approx(alpha * e / (alpha * e + (1 - beta) * (1 - a)))
    assert heed[0] == pytest.approx(1 / ((1 + b) * (1 - beta)))
    assert r"p = \frac{\alpha e}{\alpha e + (1-\beta)(1-a)}" in PROSE
    assert r"q = 1/((1+b)(1-\beta))" in PROSE
