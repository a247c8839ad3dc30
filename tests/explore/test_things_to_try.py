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
    ("temptation_and_shame", {"steepness": 8}, "Crime settles at 46.5%."),
    ("temptation_and_shame", {"fine": 2}, "Crime settles at 8.5%."),
    ("temptation_and_shame", {"strength": 1.1}, "settles at 0.0% or"),
    ("aim_at_the_saddle", {"q0": 0.717}, "Too lax"),
    ("aim_at_the_saddle", {"q0": 0.718, "solved": True}, "reaches 1 in week"),
    ("patience", {"discount": 100}, "q = 0.959, against a myopic 0.960"),
    ("patience", {"discount": 0.001}, "q = 0.459"),
    ("patience", {"p0": 0.05}, "q = 0.166, against a myopic 0.060. Foresight is worth 7.0"),
    ("patience", {"p0": 0.35}, "worth 0.0"),
    ("spiral_or_node", {"discount": 1.15}, "A spiral"),
    ("spiral_or_node", {"discount": 1.2}, "A node"),
    ("spiral_or_node", {"bend": 20}, "21 weeks"),
    ("crackdown_rhythm", {"period": 30}, "pays -580.3"),
    ("shape_of_crime", {"spread": 0.01}, "This is an equilibrium"),
    ("shape_of_crime", {"spread": 0.99}, "This is an equilibrium"),
    ("shape_of_crime", {"mean": 6 / 12}, "0.000 for the average taxpayer and 0.833"),
    ("shape_of_crime", {"q": 9 / 12}, "0.158 for the average taxpayer and 0.208"),
    ("history_selects", {"spread": 0.01}, "the mean is 0.41"),
    ("history_selects", {"spread": 0.99}, "the mean is 0.417"),
    ("history_selects", {"ceiling": 0.3}, "mean is 0.29"),
    ("crowd_size", {"size": 1000, "payoffs": "expected"}, "typically 0.00"),
    ("tipping_by_chance", {"size": 100}, "7,160 weeks"),
    ("scarce_inspections", {"periods": 3}, "inspects now with chance 1.000"),
    (
        "alarm_threshold",
        {"signal": 4},
        "misses 50.0% of violations. The plant violates with chance 0.0%",
    ),
    ("alarm_threshold", {"penalty": 3}, "misses 75.0%"),
    ("welfare_norm", {"transfer": 0.33}, " or "),
    ("welfare_norm", {"strength": 0}, "settles at 66.8%."),
    ("noisy_players", {"precision": 100}, "from 74.6% to 73.3%"),
    ("noisy_players", {"precision": 0}, "dodging from 50.0% to 50.0%"),
    ("noisy_players", {"precision": 0.25, "kept": True}, "from 48.2% to 39.1%"),
]


@pytest.mark.parametrize(("name", "settings", "words"), CLAIMS)
def test_the_read_out_says_what_the_lesson_promises(name, settings, words):
    assert words in make_explorer(name).set(**settings).sentence


def test_the_city_remembers():
    explorer = make_explorer("fine_with_memory")
    explorer.reset()
    tour = [(0.65, "18.0"), (0.6, "78.1"), (1.2, "56.8"), (1.95, "39.5"), (2, "8.5"), (1.2, "11.8")]
    for fine, crime in tour:
        assert f"settled at {crime}%" in explorer.set(fine=fine).sentence
