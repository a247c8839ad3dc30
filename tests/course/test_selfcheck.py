from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from inspectlab.course import check
from inspectlab.course.compare import same
from inspectlab.course.selfcheck import Exercise

l, f, c, lam = sp.symbols("l f c lam")


@pytest.mark.parametrize(
    "answer", [1.4, Fraction(7, 5), np.float32(1.4), np.array(1.4), sp.Rational(7, 5), [1.4]]
)
def test_any_kind_of_number_is_right(answer):
    assert check("1a", answer).status == "right"


def test_three_significant_digits_are_enough():
    assert check("2a", [0.2, 0.333])
    assert not check("2a", [0.2, 0.3])
    assert check("2a", [0.2, 0.33]).remark.startswith("Close")


def test_a_wrong_function_is_shown_a_call_that_it_gets_wrong():
    assert "Called with (1, 2, 0.8, 0.6), it gave (0, 0)." in check("2d", lambda *_: (0, 0)).remark


def test_a_rearranged_formula_in_the_students_own_symbols_is_right():
    assert check("2b", -c / (lam + lam * f / l))
    assert not check("2b", -c / (lam + f / l))


def test_a_general_cost_is_compared_too():
    F = sp.Function("F")
    assert same((l * F(l)).diff(l) - F(l), l * F(l).diff(l))
    assert not same(F(l).diff(l, 2), F(l).diff(l))


@pytest.mark.parametrize("name", ["1a", "1b", "2b", "2d"])
@pytest.mark.parametrize(
    "answer",
    ["0.5", float("nan"), object(), [], {}, np.eye(3), l, True, 1j, sp.zoo, lambda *_: 1 / 0],
    ids=lambda answer: type(answer).__name__,
)
def test_nonsense_is_not_yet_and_raises_nothing(name, answer):
    verdict = check(name, answer)
    assert verdict.status == "not yet"
    assert verdict.remark


def test_an_error_in_a_students_function_is_reported_as_text():
    def broken(*_):
        raise ValueError("<b>oops")

    assert "ValueError: &lt;b&gt;oops" in check("2d", broken)._repr_html_()


@pytest.mark.parametrize("name", ["2z", "99a", "two"])
def test_an_unknown_exercise_is_named(name):
    with pytest.raises(ValueError, match=f"no exercise '{name}'"):
        check(name, 1)


def test_a_function_exercise_needs_a_way_to_try_it():
    with pytest.raises(ValueError, match="give inputs or a measure"):
        Exercise(right=lambda x: x, nudge="", mistakes=[])
