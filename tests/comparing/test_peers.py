"""A lake among its peers. Each pond's mean length is set by hand, so that every rank can be counted."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fishstats import Survey, read_survey, write_survey
from fishstats.comparing import rankings, standing, year_blocks
from fishstats.comparing.comparison import Comparison, Variant, guilds_beside
from fishstats.comparing.peers import is_own, peers_of, years_of
from fishstats.display import tables
from fishstats.methods.ranks import groups_differ, median
from fishstats.report.glance import answers
from fishstats.study.decisions import Decisions, Scope
from fishstats.study.study import study_of
from fishstats.subjects.subject import Key
from fishstats.survey.doubts import COLUMN, Doubt, Doubted, doubts_table
from fishstats.survey.settings import setting_text
from fishstats.survey.units import UNITS
from fishstats.ui.workspace import Workspace, example_study
from tests.support import LEELANAU, key_survey_csv

MM, LENGTH = UNITS["mm"], Variant(Key("mean_length"))


def pond(number, year, mean, fish=12, species="Bluegill", gear="Fyke net"):
    lengths = mean + np.resize([-1.0, 1.0], fish)
    return pd.DataFrame(
        {"lake": f"Pond {number}", "year": year, "species": species, "gear": gear, "length_mm": lengths}
    )


def ponds(*more, **tables):
    """Pond n averages 100 + 5n mm in 2020, and 50 mm more in 2010. Ponds 1 to 10 are in Alger, and the rest in Iron."""
    fish = [pond(n, year, 100 + 5 * n + extra) for n in range(1, 32) for year, extra in ((2020, 0), (2010, 50))]
    counties = [{"lake": f"Pond {n}", "name": "county", "value": "Alger" if n <= 10 else "Iron"} for n in range(1, 32)]
    return Survey({"fish": pd.concat([*fish, *more]), "descriptions": pd.DataFrame(counties), **tables})


def at(number, year=2020, species="Bluegill"):
    return Scope(f"Pond {number}", year, "", species)


def choosing(study, **settings):
    texts = {(Scope(), name): setting_text(value) for name, value in settings.items()}
    return replace(study, decisions=study.decisions | Decisions(settings=texts))


def ranked(study, scope, variant=LENGTH, **options):
    return Comparison(peers_of(study, scope)).ranking(variant, **options)


def said(study, scope, variant=LENGTH, **options):
    return rankings.ranking_block(ranked(study, scope, variant, **options), MM).answer


@pytest.fixture(scope="module")
def study():
    return study_of(ponds())


@pytest.mark.parametrize(
    ("number", "words"),
    [
        (7, "smaller fish than 8 in 10 of"),  # 24 of 30 are larger
        (22, "larger fish than 7 in 10 of"),  # 21 of 30 are smaller
        (16, "fish near the middle of"),
        (30, "larger fish than nearly all of"),
        (1, "smaller fish than all of"),
    ],
)
def test_a_place_in_plain_words(study, number, words):
    assert f"{words} your 30 other bluegill lakes." in said(study, at(number))


def test_many_lakes_lead_with_their_distribution(study):
    first, second = rankings.ranking_blocks(ranked(study, at(1)), MM)
    assert "Their median is 182 mm, and the middle half run from 146 to 219 mm" in first.answer  # 110, 115 ... 255
    assert sum(first.chart["data"][0]["y"]) == 30
    assert tables.as_text(second.table).iloc[0, :3].tolist() == ["1", "Pond 31 2020", "255"]
    assert len(second.table) == 31


def test_a_lake_counts_once_by_its_latest_survey_unless_asked(study):
    def years(rule):
        return [each.stock.lake_year.year for each in ranked(choosing(study, peer_surveys=rule), at(7, 2010)).others]

    assert years("latest") == [2020] * 30
    assert years("nearest") == [2010] * 30
    assert sorted(years("every")) == [2010] * 30 + [2020] * 31
    assert "61 other bluegill surveys" in said(choosing(study, peer_surveys="every"), at(7))


def test_an_earlier_survey_counts_where_the_latest_has_no_value():
    counted = pd.DataFrame([{"lake": "Pond 2", "year": 2023, "species": "Bluegill", "count": 40}])
    assert "Pond 2 2020" in [each.label for each in ranked(study_of(ponds(counted)), at(1)).others]


@pytest.mark.parametrize(
    ("settings", "numbers"),
    [
        ({"peers": ["County=Alger"]}, [1, 2, 3, 4, 5, 6, 8, 9, 10]),
        ({"peers": ["County=Alger", "Lake=Pond 2", "Lake=Pond 9", "Lake=Pond 20"]}, [2, 9]),
        ({"peers": ["County=Alger"], "peers_left_out": ["Pond 1", "Pond 2", "Pond 3"]}, [4, 5, 6, 8, 9, 10]),
        ({"peers": ["Gear=seine"]}, [40]),
        ({"peer_years": [2012, 2018]}, [40]),
        ({"peers": ["County=Gone", "Lake=Pond 2"]}, [2]),
    ],
)
def test_peers_are_chosen_by_column_hand_gear_or_year(settings, numbers):
    study = choosing(study_of(ponds(pond(40, 2015, 90, gear="SEINE"))), **settings)
    assert sorted(int(each.label.split()[1]) for each in ranked(study, at(7)).others) == numbers


def test_choosing_peers_recomputes_no_survey(study):
    assert choosing(study, peers=["County=Iron"], peer_years=[2000, 2030]).stock(at(7)) == study.stock(at(7))


def test_michigan_lakes_are_peers_until_the_user_has_enough_or_chooses():
    def lakes(own, **settings):
        fish = pd.concat(pond(n, 2020, 400 + n, species="Walleye") for n in range(1, own + 1))
        study = choosing(example_study() | study_of(Survey({"fish": fish})), **settings)
        return {each.stock.lake_year.lake for each in ranked(study, at(1, species="Walleye")).others}

    assert "Black Lake" in lakes(9) & lakes(10, michigan_peers=True)
    assert "Black Lake" not in lakes(10) | lakes(9, michigan_peers=False)
    assert "Simulated Lake" not in lakes(9)


def test_a_namesake_of_a_bundled_lake_is_the_users_own(read, michigan):
    assert is_own(*study_of(read(key_survey_csv("Long Lake"))).lake_years.values())
    assert not any(map(is_own, michigan.lake_years.values()))


def test_unreliable_values_are_counted_and_doubted_ones_never_ranked():
    doubt = Doubt(COLUMN, "Where", "What is it?", "column 'Where' may split the sample", ("lake",))
    thin = [pond(n, 2020, 500, fish=4) for n in (41, 42, 43)]
    study = study_of(ponds(*thin, doubts=doubts_table([(Doubted("Pond 31"), doubt)])))
    plain, asked = ranked(study, at(7)), ranked(study, at(7), unreliable_too=True)
    assert (len(plain.entries), len(plain.ranked), len(asked.ranked)) == (34, 30, 33)
    assert standing.ranking_cautions(plain) == [
        "Unreliable: 4 values are left out of the ranks. 3 lakes: it rests on fewer than 10 fish. "
        "Pond 31 2020: column 'Where' may split the sample."
    ]
    assert tables.as_text(standing.ranking_table(plain, MM))["Rank"].tolist()[-5:] == ["30", "", "", "", ""]
    assert said(study, at(41)).startswith("Pond 41 2020 is not ranked, as its estimate is unreliable: it rests on")
    doubted = said(study, at(31), unreliable_too=True)
    assert "waits on a question" in doubted
    assert "255" not in doubted


def test_cautions_stay_short_however_many_the_reasons():
    reason = "column {} " + "with a very long name " * 9
    doubts = [(Doubted(f"Pond {n}"), Doubt(COLUMN, f"{n}", "?", reason.format(n), ("lake",))) for n in range(2, 32)]
    (caution,) = standing.ranking_cautions(ranked(study_of(ponds(doubts=doubts_table(doubts))), at(1)))
    assert caution.endswith("26 lakes: other reasons.")
    assert len(caution.split()) < 100


def test_catch_rates_are_ranked_only_with_the_same_gear_and_unit():
    nets = [("Fyke net", "net nights"), ("FYKE NET", "net nights"), ("Fyke net", "hours"), ("Gill net", "net nights")]
    fish = [
        pond(n, 2020, 150, gear=gear).assign(lift=list("AB") * 6, effort=n, effort_unit=unit)
        for n, (gear, unit) in enumerate([*nets, ("", "hours"), ("", "hours")], start=1)
    ]
    compared = Comparison(peers_of(study_of(Survey({"fish": pd.concat(fish)})), at(2)))
    assert {variant.label: lakes for variant, lakes in compared.variants("cpue").items()} == {
        "Fyke net, fish per net night": 2,
        "Fyke net, fish per hour": 1,
        "Gill net, fish per net night": 1,
        "Gear not recorded, fish per hour": 2,
    }
    assert [each.estimate.value for each in compared.ranking(compared.usual("cpue")).ranked] == [6, 3]  # 12 / 2n
    assert compared.ranking(Variant(Key("cpue"), "fish per hour")).ranked == []


def test_ties_are_not_called_higher():
    study = study_of(Survey({"fish": pd.concat(pond(n, 2020, 150) for n in range(1, 5))}))
    assert "the same as all of your 3 other bluegill lakes" in said(study, at(1))


def test_groups_have_medians_and_a_test(study):
    found = ranked(study, at(7))
    block = rankings.groups_block(found, "County", MM)
    assert rankings.groupings(found) == ["County"]
    assert "from 128 mm in Alger to 205 mm in Iron. The groups differ by more than chance" in block.answer
    assert tables.as_text(block.table).iloc[0].tolist() == ["Iron", "21", "205", "180", "230", "155", "255"]
    assert (
        "not tested" in rankings.groups_block(ranked(choosing(study, peer_surveys="every"), at(7)), "County", MM).answer
    )


@pytest.mark.parametrize("size", [6, 11, 40])
def test_a_medians_limits_are_those_of_scipy(size):
    values = np.random.default_rng(size).normal(size=size)
    assert (median(values).lower, median(values).upper) == stats.quantile_test(values).confidence_interval()


def test_thin_groups_get_no_limits_and_no_test():
    assert np.isnan(median(np.arange(5.0)).lower)
    assert np.isnan(groups_differ([np.arange(4.0), np.arange(9.0)]))
    assert np.isnan(groups_differ([np.ones(5), np.ones(5)]))


def test_a_pair_of_values_comes_from_one_survey():
    counted = pd.DataFrame([{"lake": "Pond 2", "year": 2023, "species": "Bluegill", "count": 40}])
    compared = Comparison(peers_of(study_of(ponds(counted)), at(1)))
    one, other = compared.pairs(Variant(Key("total_catch")), compared, LENGTH)[1]
    assert (one.label, one.estimate.value, other.label, other.estimate.value) == ("Pond 2 2020", 12, "Pond 2 2020", 110)


def test_the_menu_finds_a_quantity_that_one_lake_has_and_works_out_few():
    study = study_of(ponds(pond(40, 2020, 150).assign(weight_g=60.0)))
    assert "relative_weight" in Comparison(peers_of(study, at(1))).quantities()
    worked = [
        each
        for each in study.lake_years.values()
        if any(len(key[2]) and key[0].__name__ == "rows_from" for key in each.keepsakes)
    ]
    assert len(worked) <= 3


def test_a_ranking_keeps_no_lakes_working_and_reports_progress():
    study, done = study_of(ponds()), []
    Comparison(peers_of(study, at(1)), progress=done.append).ranking(LENGTH)
    assert done == pytest.approx(np.arange(1, 32) / 31)
    assert not any(each.memory for each in study.lake_years.values())


def test_guilds_are_of_the_first_few_peers_only():
    study = study_of(ponds(*(pond(n, 2010, 400, 4, "Walleye") for n in range(1, 32))))
    shares = guilds_beside(peers_of(study, at(7, 2010, "")), 3)
    assert [(place, found["piscivore"].value) for place, found in shares.items()] == [
        (f"Pond {n} 2010", 0.25) for n in (7, 1, 10)
    ]


def test_the_glance_and_the_report_use_the_saved_peers(tmp_path):
    workspace = Workspace()
    write_survey(ponds(), tmp_path / "ponds.xlsx")
    workspace.add("ponds.xlsx", (tmp_path / "ponds.xlsx").read_bytes())
    workspace.set(Scope(), peers=["County=Alger"], peers_left_out=["Pond 1"], michigan_peers=False)
    write_survey(workspace.as_saved("Pond 7", "mm"), tmp_path / "saved.xlsx")
    study = example_study() | study_of(read_survey(tmp_path / "saved.xlsx"))
    stock, place = study.stock(at(7)), "larger fish than 5 of your 8 other bluegill lakes"
    (answer,) = (each for each in answers(study, stock, MM) if each.topic == "Other lakes")
    assert answer.sentence == f"It has {place}. Those lakes are limited to County: Alger; not Pond 1."
    assert answer.chart["data"][-1]["x"] == [5 / 8]
    (block,) = rankings.for_report(study, stock, MM)
    assert place in block.answer


def test_growth_is_compared_by_length_at_age_where_there_is_no_standard():
    fish = [pond(n, 2020, 100 * age + n, species="Burbot").assign(age=age) for n in range(1, 12) for age in (2, 3)]
    study = study_of(Survey({"fish": pd.concat(fish)}))
    sentences = [each.sentence for each in answers(study, study.stock(at(3, species="Burbot")), MM)]
    assert "slower growth than 8 in 10 of your 10 other burbot lakes, going by length at age 2" in sentences[-1]


def test_unlike_gears_and_seasons_are_noted():
    fish = [
        pond(n, 2020, 150, gear=gear).assign(age=3, date=pd.Timestamp(2020, month, 5))
        for n, gear, month in ((1, "seine", 5), (2, "Seine", 6), (3, "trawl", 9))
    ]
    study, at_age = study_of(Survey({"fish": pd.concat(fish)})), Variant(Key("mean_length_at_age", detail="3"))
    assert "not all use the same gears" in standing.ranking_cautions(ranked(study, at(1)))[-1]
    assert "made from May to September" in standing.ranking_cautions(ranked(study, at(1), at_age))[-1]
    assert ranked(study, at(1), at_age).title(MM) == "Mean length at age 3, mm"
    seined = choosing(study, peers=["Gear=seine"])
    assert [standing.ranking_cautions(ranked(seined, at(1), each)) for each in (LENGTH, at_age)] == [[], []]


def test_the_glance_says_when_the_peers_were_sampled_otherwise():
    study = study_of(ponds(pond(40, 2020, 90, gear="seine")))
    assert "not all sampled with the same gear" in list(answers(study, study.stock(at(7)), MM))[-1].sentence


def test_the_bundled_lakes_are_few_enough_to_name(michigan):
    found = ranked(michigan, LEELANAU, Variant(Key("annual_mortality", "regression")))
    (block,) = rankings.ranking_blocks(found, UNITS["in"])
    assert block.answer.startswith("Lake Leelanau 2002: 38% (95% interval")
    assert len(block.chart["layout"]["yaxis"]["ticktext"]) == len(found.ranked)


def test_ranks_groups_and_trends_say_when_they_rest_on_minimums():
    """Exploitation without reward tags is only a minimum. Pond 1 had them from 2019."""
    rows = [
        {"lake": f"Pond {n}", "year": year, "tag_type": "reward" if n == 1 and year > 2018 else "nonreward"}
        for n in range(1, 13)
        for year in range(2016, 2021)
    ]
    tags = pd.DataFrame(rows).assign(species="Bluegill", tagged=1000, harvested=range(160, 100, -1))
    study, by_tags = study_of(ponds(tag_summary=tags)), Variant(Key("exploitation", "tag_returns"))
    lakes, years = (Comparison(among(study, at(1))).ranking(by_tags) for among in (peers_of, years_of))
    assert "11 values compared are only “at least”" in rankings.ranking_block(lakes, MM).answer
    assert "11 values compared are only “at least”" in rankings.groups_block(lakes, "County", MM).answer
    assert "3 values compared are only “at least”" in year_blocks.trend_block(years, MM).answer
    assert "at least" not in rankings.ranking_block(Comparison(peers_of(study, at(1))).ranking(LENGTH), MM).answer
