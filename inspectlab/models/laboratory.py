"""Published results of two experiments on asymmetric matching pennies."""

from inspectlab.models.quantal import Experiment

# Goeree and Holt, "Ten little treasures of game theory and ten intuitive contradictions", American
# Economic Review 91(5), 2001. Payoffs in cents, keyed by Row's top left one. The frequencies are
# as secondary sources report them; we have not checked them against the article.
GOEREE_HOLT = {
    prize: Experiment(
        row=((prize, 40), (40, 80)), column=((40, 80), (80, 40)), p=top, q=left, choices=25
    )
    for prize, top, left in [(44, 0.08, 0.80), (80, 0.48, 0.48), (320, 0.96, 0.16)]
}

# Ochs (1995), with payoffs as transformed by McKelvey and Palfrey (1995), by way of the Gambit
# project's documentation on quantal response.
OCHS = Experiment(
    row=((1.1141, 0), (0, 0.2785)), column=((0, 1.1141), (1.1141, 0)), p=0.527, q=0.366, choices=128
)
