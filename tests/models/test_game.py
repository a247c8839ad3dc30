import nashpy
import numpy as np
import pytest
from hypothesis import assume, given
from support import chances, money

from inspectlab import InspectionGame
from inspectlab.models.example import GAME
from inspectlab.models.game import simplest_game


def regret(game, p, q):
    individual, inspector = game.payoffs()
    hers, his = individual @ [q, 1 - q], [p, 1 - p] @ inspector
    return max(hers.max() - hers @ [p, 1 - p], his.max() - his @ [q, 1 - q])


def test_table_1_has_one_equilibrium():
    ((hers, his),) = nashpy.Game(*simplest_game()).support_enumeration()
    assert (hers[0], his[0]) == pytest.approx((1 / 4, 2 / 3))


def test_table_2():
    individual, inspector = GAME.replace(income=10).payoffs()
    assert individual == pytest.approx(np.array([[8.6, 11], [10, 10]]))
    assert inspector == pytest.approx(np.array([[0.8, -1], [-0.6, 0]]))


def test_reference_equilibrium():
    point = GAME.equilibrium()
    assert (point.p, point.q, point.unique) == (pytest.approx(1 / 4), pytest.approx(5 / 12), True)


@given(money, money, chances, money)
def test_equilibrium_agrees_with_nashpy(gain, fine, detection, cost):
    game = InspectionGame(gain=gain, fine=fine, detection=detection, inspection_cost=cost)
    assume(min(abs(game.stake - gain), abs(game.stake - cost)) > 1e-6)
    ((hers, his),) = nashpy.Game(*game.payoffs()).vertex_enumeration()
    point = game.equilibrium()
    assert (point.p, point.q) == pytest.approx((hers[0], his[0]), abs=1e-9)
    assert point.unique
    assert game.assumptions().hold == (point.p < 1)


@pytest.mark.parametrize(
    ("changes", "another"),
    [
        ({"inspection_cost": 2.4}, (1, 0.2)),
        ({"fine": 0.25}, (0.8, 1)),
        ({"fine": 0.25, "inspection_cost": 1}, (1, 0.5)),
        ({"fine": 0, "inspection_cost": 0.8}, (1, 0.5)),
        ({"inspection_cost": 0}, (0, 0.9)),
    ],
)
def test_a_tie_gives_one_of_many_equilibria(changes, another):
    game = GAME.replace(**changes)
    point = game.equilibrium()
    assert not point.unique
    assert regret(game, point.p, point.q) < 1e-12
    assert regret(game, *another) < 1e-12


@pytest.mark.parametrize(
    ("changes", "failed"),
    [({}, []), ({"inspection_cost": 3}, ["(2.1)"]), ({"fine": 0.2}, ["(2.2)"])],
)
def test_assumptions_name_what_failed(changes, failed):
    report = GAME.replace(**changes).assumptions()
    assert report.failed == failed
    assert report["(2.1)"] == ("(2.1)" not in failed)
    assert ("FAILS" in repr(report)) == ("FAILS" in report._repr_html_()) == bool(failed)
