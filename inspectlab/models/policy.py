"""The forward-looking inspector of §3.3.

His best plan is to best-respond, not to today's crime rate p, but to z, the discounted mean of
future crime (lesson 05 shows why). So solving his problem means finding z as a function of p.
"""

import math
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import ODEintWarning, odeint
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq
from scipy.special import expit, logit

from inspectlab.models.display import Record
from inspectlab.models.flow import FAR
from inspectlab.models.inputs import POSITIVE, SHARE, Array, Curve, plain
from inspectlab.models.plans import steady_state
from inspectlab.models.society import Society
from inspectlab.models.trajectory import Trajectory, follow

NEAR = 1e-5
# Distances from the saddle, in log-odds: sparse close in, where the arm is straight.
LOG_DISTANCES = np.concatenate(
    [
        np.arange(np.log(NEAR), -3, 0.005),
        np.arange(-3, 3, 0.003),
        np.arange(3, np.log(2 * FAR), 0.02),
    ]
)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Policy(Record):
    """The plan that `optimal_policy` finds. It leads to the steady state (`p`, `q`) of (3.27)."""

    discount: float
    p: float
    q: float
    society: Society = field(repr=False)
    arm: Curve = field(repr=False)  # z as a function of the log-odds of p

    def future_crime(self, p: ArrayLike) -> Any:
        """The discounted mean z of all crime to come, when the crime rate is `p` now."""
        return plain(self.arm(logit(SHARE.array("p", p))))

    def enforcement(self, p: ArrayLike) -> Any:
        """The optimal q at crime rate `p`: the stable arm of (3.22) and (3.26), within [0, 1]."""
        return self.society.best_response(self.future_crime(p))

    def value(self, p: ArrayLike) -> Any:
        """The inspector's total discounted payoff from `p` on. It is not society's welfare."""
        z = self.future_crime(p)
        return self.society.inspector_payoff(z, self.society.best_response(z)) / self.discount

    def trajectory(self, p0: ArrayLike, times: ArrayLike) -> Trajectory:
        """Solve (3.22) under this policy. The arguments are those of `Society.trajectory`."""
        society = self.society

        def enforcement(x: Array) -> Array:
            return society.enforcement_cost.best_level(society.size * society.stake * self.arm(x))

        return follow(
            p0,
            times,
            advantage=lambda x: 1 - enforcement(x) / self.q,
            pace=society.imitation_rate * society.gain,
            rests=[self.p],
            enforcement=enforcement,
        )


def optimal_policy(society: Society, discount: float) -> Policy:
    """Maximise the inspector's discounted payoff subject to (3.22): Theorem 3.2's stable arm.

    Parameters
    ----------
    society : Society
        With a strictly convex cost, no norm, and an interior steady state.
    discount : float
        δ, the rate at which the future loses weight.

    Returns
    -------
    Policy

    Raises
    ------
    ValueError
        If the society is not of that kind. The message says why.
    """
    p_star, q_star = steady_state(society)
    society.enforcement_cost.require_strictly_convex()
    discount = POSITIVE.number("discount", discount)
    left, right = (_half_arm(society, discount, p_star, q_star, side) for side in (-1, 1))
    distances = np.exp(LOG_DISTANCES)
    offsets = np.concatenate([-distances[::-1], distances])
    # The arm's slope as seen from the saddle is nearly constant there, so it interpolates well.
    slope = CubicSpline(offsets, np.concatenate([left[::-1], right]))

    def arm(x: Array) -> Array:
        offset = np.clip(x, -FAR, FAR) - logit(p_star)
        z = np.clip(p_star + offset * slope(offset), 0, 1)
        return np.where(np.isinf(x), expit(x), z)  # with nobody to copy, nothing ever changes

    return Policy(discount=discount, p=p_star, q=q_star, society=society, arm=arm)


def _half_arm(society: Society, discount: float, p_star: float, q_star: float, side: int) -> Array:
    """Follow the arm away from the saddle, the direction in which errors die out.

    Returns (z − p*) / (x − x*) at each distance, from dz/dx = δ(z − p) / (k(l − Kq̂(z))).
    """
    respond, benefit = society.enforcement_cost.one_best_level, society.size * society.stake
    pace = society.imitation_rate * society.stake

    def lead_and_drift(slope: float, offset: float) -> tuple[float, float]:
        # p − p*, written so that it is accurate near the saddle and cannot overflow far from it.
        shrink = math.expm1(-abs(offset))
        near, far = (1 - p_star, p_star) if side > 0 else (p_star, 1 - p_star)
        excess = -side * near * far * shrink / (1 + near * shrink)
        drift = pace * (q_star - respond(benefit * (p_star + slope * offset)))
        return discount * (slope * offset - excess), drift

    def mismatch(slope: float) -> float:  # zero along the stable eigenvector
        lead, drift = lead_and_drift(slope, side * NEAR)
        return slope * drift - lead

    def change(state: Array, log_distance: float) -> float:
        slope = float(state[0])
        lead, drift = lead_and_drift(slope, side * math.exp(log_distance))
        return lead / drift - slope

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", ODEintWarning)
            first = brentq(mismatch, 0, 1, xtol=1e-300, maxiter=500)
            noise = 1e-11 * p_star  # rounding error in z, seen from the distance NEAR
            return odeint(change, first, LOG_DISTANCES, rtol=1e-10, atol=noise, mxstep=5000)[:, 0]
    except (ODEintWarning, ArithmeticError, RuntimeError) as error:
        raise ValueError(
            f"the stable arm could not be followed for discount={discount:g} and "
            f"{society.enforcement_cost}. It needs F to be smooth at q* (A2), and is tested for "
            "discounts from 0.001 to 100."
        ) from error
