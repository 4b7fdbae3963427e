from fishstats import Estimate
from fishstats.display.blocks import by_weight
from fishstats.methods.cautions import unreliable


def test_cautions_are_sorted_by_whether_they_change_the_answer():
    few = unreliable("few recaptures.")
    found = by_weight(
        {
            "": ["Of the whole."],
            "Single": [Estimate(5, cautions=(few, unreliable("wide.")))],
            "Multiple": [Estimate(4, cautions=("Runs low.",))],
            "Area": [Estimate(3, cautions=("A prediction.",)), "Of the whole."],
            "Harvest": [Estimate(cautions=("No harvest was seen.",))],
        },
        answer_from="Multiple",
    )
    assert found.warnings == ["Single. Unreliable: few recaptures. Also, wide.", "Harvest. No harvest was seen."]
    assert found.notes == ["Of the whole.", "Multiple. Runs low."]
    assert found.asides == ["Area. A prediction."]


def test_a_caution_on_several_things_is_given_once_and_names_them_all():
    few = unreliable("few fish.")
    assert by_weight({"Males": [few], "Females": [few, ""]}) == (["Males; Females. Unreliable: few fish."], [], [])
