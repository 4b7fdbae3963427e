import re

from fishstats.display import style
from fishstats.report import glance, paper
from fishstats.report.handout import handout_html
from fishstats.simulation.lake import simulate_lake
from fishstats.study.decisions import Scope
from fishstats.study.study import study_of
from fishstats.survey.units import UNITS
from tests.support import BLACK, key_survey_csv


def handout(study, scope):
    return handout_html(study, study.stock(scope), UNITS["in"]).split("</head>")[1]


def test_it_has_every_answer_with_no_colour_and_nothing_to_fetch(michigan):
    page = handout(michigan, BLACK)
    assert re.findall("<h2>(.*?)</h2>", page) == [
        each.question for each in glance.answers(michigan, michigan.stock(BLACK), UNITS["in"])
    ]
    assert "about 14,000 legal-size walleye" in page
    assert "Special Report 56" in page
    shades = re.findall(r"rgba\((\d+),(\d+),(\d+)", page)
    assert len(shades) > 10
    assert all(len(set(shade)) == 1 for shade in shades)
    assert not re.search(r"#[0-9A-Fa-f]{6}|\b(src|href)=|Simulated data", page)


def test_series_that_differed_only_in_colour_differ_in_black_and_white():
    chart = style.figure([style.bars([1], [2], style.BLUE, "Kept"), style.bars([1], [2], style.GREEN, "Let go")], "")
    first, second = paper.in_black_and_white(chart)["data"]
    assert first["marker"] != second["marker"]
    assert chart["data"][1]["marker"] == {"color": style.GREEN}


def test_unreliable_numbers_are_not_given(michigan):
    page = handout(michigan, Scope("Lake Charlevoix", 2006, "", "Walleye"))
    assert not re.search(r"\d", re.search("in a year\\?</h2>\n<p>(.*?)</p>\n</section>", page)[1])


def test_a_number_in_doubt_is_not_given(read):
    aged = [f"Heron,2020,Walleye,{inches}.5,{inches // 2 - 4}" for inches in range(12, 24) for _ in range(10)]
    data = "\n".join(["lake,year,species,length_in,age", *aged])  # ten a class, which a catch does not give
    for options, is_in_doubt in (({}, True), ({"aged_sample": "random"}, False)):
        study = study_of(read(data, **options))
        page = handout(study, next(study.scopes("Walleye")))
        assert ("How big are they?</h2>\n<p>This waits on a question" in page) == is_in_doubt
        assert ("averaged about 18 inches" in page) != is_in_doubt


def test_simulated_data_are_labelled_and_names_stay_text(read):
    study = study_of(simulate_lake().survey)
    assert "Simulated data" in handout(study, next(study.scopes("Walleye")))
    study = study_of(read(key_survey_csv("</script><b>x")))
    assert "<b>x" not in handout(study, next(study.scopes("Walleye")))
