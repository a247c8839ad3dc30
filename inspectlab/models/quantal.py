"""Logit quantal response for two-by-two games with a cycle of best responses. Beyond the paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar
from scipy.special import expit, xlog1py, xlogy

from inspectlab.models.display import Record
from inspectlab.models.inputs import ANY, COUNT, NON_NEGATIVE, SHARE, Array, plain
from inspectlab.models.roots import invert


def _leads(row: ArrayLike, column: ArrayLike) -> tuple[Array, Array]:
    """Each player's gain from their first strategy, against the other's first and second."""
    row, column = ANY.array("row", row), ANY.array("column", column)
    if not row.shape[-2:] == column.shape[-2:] == (2, 2):
        raise ValueError(f"row and column must be 2 × 2 tables, not {row.shape} and {column.shape}")
    hers, his = row[..., 0, :] - row[..., 1, :], column[..., 0] - column[..., 1]
    if (np.diff(hers) * np.diff(his) > 0).any():
        raise ValueError(
            "the players' responses reinforce each other, so there may be several equilibria: "
            "this solver is for games like Table 2, where one chases and the other flees"
        )
    return hers, his


def logit_equilibrium(row: ArrayLike, column: ArrayLike, precision: ArrayLike) -> tuple[Any, Any]:
    """The chances of each player's first strategy, when better options are only more likely.

    Parameters
    ----------
    row, column : array_like
        The two payoff tables, laid out as Table 2, or stacks of them.
    precision : float or array_like
        For each unit of payoff. At 0 both toss a coin; as it grows they near Theorem 2.1.

    Returns
    -------
    p, q : float or ndarray
    """
    (hers, his), precision = _leads(row, column), NON_NEGATIVE.array("precision", precision)

    def respond(leads: Array, chance: Array) -> Array:
        return expit(precision * (chance * leads[..., 0] + (1 - chance) * leads[..., 1]))

    shape = np.broadcast_shapes(hers.shape[:-1], his.shape[:-1], precision.shape)
    p = invert(lambda p: p - respond(hers, respond(his, p)), np.zeros(shape))
    return plain(p), plain(respond(his, p))


@dataclass(frozen=True, kw_only=True, repr=False)
class Experiment(Record):
    """A game, how often each role chose its first strategy, and the `choices` made in each role."""

    row: Any
    column: Any
    p: float
    q: float
    choices: int


@dataclass(frozen=True, kw_only=True, repr=False)
class Fit(Record):
    """The `precision` that makes the data most likely, and the `log_likelihood` there."""

    precision: float
    log_likelihood: float


def fit_precision(experiments: Sequence[Experiment]) -> Fit:
    """Fit one precision to all the experiments, by maximum likelihood.

    Choices are taken to be independent. The search runs from 0 to 1,000 divided by the largest
    payoff gap.
    """
    if not experiments:
        raise ValueError("experiments must hold at least one Experiment")
    rows, columns = [each.row for each in experiments], [each.column for each in experiments]
    seen = SHARE.array("each p and q", [[each.p, each.q] for each in experiments])
    choices = COUNT.array("choices", [each.choices for each in experiments])

    def log_likelihood(precision: Any) -> Any:
        chances = np.stack(logit_equilibrium(rows, columns, np.expand_dims(precision, -1)), axis=-1)
        return (xlogy(seen, chances) + xlog1py(1 - seen, -chances)).sum(axis=-1) @ choices

    # A coarse look first, because the likelihood can have more than one peak.
    gap = np.abs(_leads(rows, columns)).max() or 1.0
    grid = np.append(0, np.geomspace(1e-3, 1e3, 200)) / gap
    best = int(log_likelihood(grid).argmax())
    low, high = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    found = minimize_scalar(
        lambda precision: -log_likelihood(precision),
        bounds=(low, high),
        options={"xatol": 1e-9 * high},
    )
    return Fit(precision=float(found.x), log_likelihood=-float(found.fun))
