"""Why inspect."""

import numpy as np

from inspectlab.course.selfcheck import Exercise
from inspectlab.models.game import simplest_game

passenger, inspector = simplest_game()
# What inspecting gains him over staying away, against a dodger and against a payer.
if_dodging, if_paying = inspector @ [1, -1]
p = if_paying / (if_paying - if_dodging)
q = passenger[0, 1] / (passenger[0, 1] + 4)

EXERCISES = {
    "a": Exercise(
        right=np.mean(passenger[0]),
        nudge="Use her payoffs in the dodge row, each weighted by one half.",
        mistakes=[
            (np.mean(inspector[0]), "Those are his payoffs. Hers come first in each cell."),
            (np.sum(passenger[0]), "That is the sum. Each payoff comes on only half of the days."),
        ],
    ),
    "b": Exercise(
        right=(p, q),
        nudge="Find q from her two options and p from his. Did his payoffs change?",
        mistakes=[
            ((q, p), "The numbers are right, but swapped: her indifference fixes his habit q."),
            ((p, 1 - q), "p is right. Your q is the share of days on which he stays away."),
        ],
    ),
    "c": Exercise(
        right=if_dodging,
        nudge="When she dodges, compare what he gets from inspecting with what he gets otherwise.",
        mistakes=[(inspector[0, 0], "A catch is then worth 0, which still beats staying away.")],
    ),
}
