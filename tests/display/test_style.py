from fishstats.display import style
from fishstats.report import paper


def ages_against_ages(oldest):
    axes = {name: style.whole_number_axis("Age", 1, oldest) for name in ("xaxis", "yaxis")}
    return style.figure([style.points([1], [1], style.BLUE)], "Ages.", margin={"l": 5}, **axes)


def test_crowded_labels_are_thinned_for_a_projector_and_for_paper():
    many = ages_against_ages(17)
    for fit in (style.enlarged, paper.for_paper):
        assert fit(ages_against_ages(8))["layout"]["yaxis"]["dtick"] == 1
        assert fit(many)["layout"]["yaxis"]["dtick"] == 2
    assert many["layout"]["yaxis"]["dtick"] == 1


def test_a_title_stands_off_by_more_than_the_tick_labels_pad_whatever_the_margins():
    for chart in (ages_against_ages(8), style.enlarged(ages_against_ages(8))):
        assert chart["layout"]["yaxis"]["title"]["standoff"] - chart["layout"]["margin"]["pad"] >= 10
