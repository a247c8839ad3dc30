"""What the lessons tell readers that they will see."""

import pytest
from support import make_explorer

CLAIMS = [
    ("play_the_game", {"row": 1, "column": 1}, "The passenger would rather dodge"),
    ("play_the_game", {"row": 0, "column": 1}, "The inspector would rather inspect"),
    ("mixed_habits", {"p": 3 / 12, "q": 8 / 12}, "no reason to change. The inspector has no"),
    ("mixed_habits", {"p": 4 / 12, "q": 8 / 12}, "inspector would rather always inspect"),
    (
        "best_responses",
        {"inspection_cost": 1.2},
        "0.500 and the inspector inspects with chance q = 0.417",
    ),
    ("best_responses", {"inspection_cost": 2.45}, "q = 0.000. (2.1) fails"),
    ("best_responses", {"inspection_cost": 2.4}, "A tie"),
    ("best_responses", {"fine": 0.2}, "q = 1.000. (2.2) fails"),
    ("inspectors_choice", {"p": 0.83}, "q = 0.996"),
    ("inspectors_choice", {"p": 0.84}, "q = 1.000"),
    ("inspectors_choice", {"linear": 60, "p": 0.25}, "q = 0.000"),
    ("inspectors_choice", {"linear": 60, "p": 0.26}, "q = 0.012"),
    ("crime_over_time", {"p0": 0}, "crime is at 0.0%"),
    ("crime_over_time", {"p0": 0.01}, "crime is at 34.7%"),
    ("crime_over_time", {"alpha": 125}, "q = 0.417. A2 fails"),
    ("crime_over_time", {"alpha": 285}, "p = 0.990, q = 0.417"),
    ("crime_over_time", {"alpha": 290}, "p = 1.000"),
    ("crime_over_time", {"alpha": 10, "fine": 0.25}, "every high crime rate stays put"),
]


@pytest.mark.parametrize(("name", "settings", "words"), CLAIMS)
def test_the_read_out_says_what_the_lesson_promises(name, settings, words):
    assert words in make_explorer(name).set(**settings).sentence
