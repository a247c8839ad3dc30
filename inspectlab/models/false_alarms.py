"""Inspection with false alarms, after the model of Avenhaus, von Stengel and Zamir in §1."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, ndtr

from inspectlab.models.assumptions import Assumptions, exceeds
from inspectlab.models.display import Record
from inspectlab.models.model import Model


@dataclass(frozen=True, kw_only=True, repr=False)
class AlarmEquilibrium(Record):
    """The `threshold` for an alarm, its two error rates, and the chance of a `violation`."""

    threshold: float
    false_alarm: float
    miss: float
    violation: float


@dataclass(frozen=True, kw_only=True, repr=False)
class AlarmGame(Model):
    """The inspector takes one noisy reading, and raises the alarm if it is above a threshold.

    A missed violation pays the inspector −1 and the violator 1. A quiet, legal day pays both 0.

    Parameters
    ----------
    alarm_cost, accusation_harm : float
        e and h, what a false alarm costs the inspector and the accused.
    detected_loss, penalty : float
        a and b, what a detected violation costs the inspector and the violator.
    signal : float
        d, how far a violation shifts the reading, in standard deviations of Gaussian noise.
    """

    alarm_cost: float
    accusation_harm: float
    detected_loss: float
    penalty: float
    signal: float

    def assumptions(self) -> Assumptions:
        """Check the one condition that the ranges of the parameters leave open."""
        asks = "being caught is worse than being wrongly accused: b > h"
        return Assumptions(exceeds("b > h", asks, self.penalty, self.accusation_harm))

    def equilibrium(self) -> AlarmEquilibrium:
        """The threshold and the chance of violating that answer each other, as §1 outlines.

        If b ≤ h, this is the corner at which the alarm always rings, so that violating pays.
        With a sharp instrument, other equilibria may then exist beside it.
        """
        if not self.assumptions():
            return AlarmEquilibrium(threshold=-np.inf, false_alarm=1.0, miss=0.0, violation=1.0)
        d = self.signal

        def lead_of_violating(threshold: float) -> float:
            miss, false_alarm = ndtr(threshold - d), ndtr(-threshold)
            return miss - self.penalty * (1 - miss) + self.accusation_harm * false_alarm

        threshold = brentq(lead_of_violating, -40, d + 40, xtol=1e-14)
        # At the threshold, an alarm's expected cost and benefit to the inspector must balance.
        log_likelihood_ratio = threshold * d - d**2 / 2
        log_odds = np.log(self.alarm_cost / (1 - self.detected_loss)) - log_likelihood_ratio
        return AlarmEquilibrium(
            threshold=threshold,
            false_alarm=float(ndtr(-threshold)),
            miss=float(ndtr(threshold - d)),
            violation=float(expit(log_odds)),
        )
