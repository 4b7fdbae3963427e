import pytest

from fishstats import SurveyError, estimates
from fishstats.comparing.peers import peers_of
from fishstats.study.decisions import Choice, Scope
from fishstats.subjects.estimates import estimates_table
from fishstats.subjects.mortality.results import mortality
from fishstats.survey.saving import saved_bytes
from fishstats.survey.units import UNITS
from fishstats.ui.workspace import Workspace
from tests.support import BLACK, key_survey_csv, workbook

HERON = Scope("Heron", 2020, "", "Walleye")


@pytest.fixture
def workspace():
    opened = Workspace()
    opened.add("heron.csv", key_survey_csv().encode())
    return opened


def fish_used(workspace, scope=HERON):
    return mortality(workspace.study.stock(scope)).curve.z.n


def test_the_same_file_again_adds_nothing_and_a_corrected_one_replaces_it(workspace):
    assert "already loaded" in workspace.add("copy.csv", key_survey_csv().encode())
    assert "replaces" in workspace.add("heron.csv", (key_survey_csv() + "\nHeron,2020,Walleye,16.5,").encode())
    assert fish_used(workspace) == 311
    workspace.add("heron.csv", key_survey_csv("Pine").encode())
    assert [each.name for each in workspace.uploads] == ["heron.csv", "heron (2).csv"]


def test_a_bad_file_leaves_what_was_loaded(workspace):
    with pytest.raises(SurveyError):
        workspace.add("heron.csv", b"\0\1\2\3\xff")
    workspace.add("heron.csv", b"depth\n3")
    assert fish_used(workspace) == 310


def test_a_namesake_of_a_bundled_lake_is_kept_apart(workspace):
    workspace.add("black.csv", key_survey_csv("black lake").replace("2020", "2005").encode())
    assert fish_used(workspace, BLACK) == 575
    assert fish_used(workspace, BLACK._replace(lake="black lake (your data)")) == 310
    assert "kept apart" in workspace.own.notes[-1]


def test_removing_an_upload_removes_its_choices_and_no_others(workspace):
    workspace.choose_ages(HERON, "all", Choice(4, 7))
    workspace.choose_ages(BLACK, "all", Choice(6, 10))
    workspace.remove(workspace.uploads[0].digest)
    assert list(workspace.edits.choices) == [(BLACK, "all")]
    assert Workspace().study.stock(BLACK).choices[0].last_age == 13


def test_a_saved_analysis_restores_data_choices_and_settings(workspace, read):
    workspace.choose_ages(HERON, "all", Choice(4, 7, (5,)))
    workspace.choose_ages(BLACK, "all", Choice(6, 10))
    workspace.set_limit(HERON, 450, "mm")
    workspace.set(Scope(), method="negative_binomial")
    workspace.set_guild("Walleye", "benthivore")
    saved, again = saved_bytes(workspace.as_saved("Heron", "mm")), Workspace()
    again.add("saved.xlsx", saved)
    assert (again.unsaved, again.study.units, list(again.own_study.lake_years)) == (False, "mm", [("Heron", 2020)])

    def table(study):
        return estimates_table(
            study, (scope for scope in study.scopes() if scope.lake in ("Black Lake", "Heron")), UNITS["mm"]
        )

    def in_order(found):
        return found.sort_values(list(found.columns[:8]), ignore_index=True)

    assert table(again.study).equals(table(workspace.study))
    assert in_order(estimates(read({"saved.xlsx": saved}))).equals(in_order(table(workspace.study)))
    again.choose_ages(HERON, "all", None)
    again.choose_ages(BLACK, "all", None)
    assert (fish_used(again), fish_used(again, BLACK), again.unsaved) == (
        150,
        575,
        True,
    )  # from age 4, the first over the 450-mm limit


def test_a_new_table_joins_a_saved_lake(workspace):
    again = Workspace()
    again.add("saved.xlsx", saved_bytes(workspace.as_saved("Heron", "in")))
    again.add("areas.csv", b"lake,area_acres\nHeron,500")
    assert again.study.lake_years["Heron", 2020].has("lakes")


def test_choices_follow_a_lake_that_is_renamed(workspace):
    workspace.choose_ages(HERON, "all", Choice(5, 7))
    rename(workspace, "heron.csv", lake="Big Heron")
    assert fish_used(workspace, HERON._replace(lake="Big Heron")) == 40 + 20 + 10


def test_a_corrected_column_holds_for_sheets_with_the_same_headers():
    rows = [["species", "length_in", "Otolith"], *(["Walleye", 15 + age, age] for age in (3, 3, 4, 5))]
    workspace = Workspace()
    workspace.add("nets.xlsx", workbook({"First": rows, "Second": [*rows, ["Walleye", 21, 6]]}))
    upload = workspace.uploads[0]
    workspace.answer(upload.digest, upload.reading.readings[0].sheet.where, columns={2: "age"})
    assert workspace.own["fish"]["age"].notna().sum() == 9


def test_a_reports_ages_outlast_the_users_own_and_are_what_is_checked(workspace):
    workspace.add("catch_curve_choices.csv", b"lake,species,year,first_age,last_age,source\nHeron,Walleye,2020,3,6,R1")
    workspace.choose_ages(HERON, "all", Choice(5, 7))
    again = Workspace()
    again.add("saved.xlsx", saved_bytes(workspace.as_saved("Heron", "in")))
    assert fish_used(again) == 70
    assert again.own_lakes().stock(HERON).choices[0].last_age == 6
    again.choose_ages(HERON, "all", None)
    assert fish_used(again) == 300


def rename(workspace, file, **names):
    upload = next(each for each in workspace.uploads if each.name == file)
    workspace.answer(upload.digest, upload.reading.readings[0].sheet.where, **names)


@pytest.fixture
def year_typed():
    opened = Workspace()
    opened.add("heron.csv", key_survey_csv().replace("year,", "").replace("2020,", "").encode())
    rename(opened, "heron.csv", year=2020)
    return opened


@pytest.mark.parametrize("chosen", [{"peers": ["Lake=Loon"]}, {"peers_left_out": ["Pine"]}])
def test_peers_chosen_by_hand_follow_a_lake_that_is_renamed(workspace, chosen):
    workspace.add_all((f"{lake}.csv", key_survey_csv(lake).encode()) for lake in ("Loon", "Pine"))
    workspace.set(Scope(), michigan_peers=False, **chosen)
    for lake in ("Loon", "Pine"):
        rename(workspace, f"{lake}.csv", lake=f"Big|{lake}")
    assert [scope.lake for scope in peers_of(workspace.study, HERON).scopes] == ["Heron", "Big|Loon"]


@pytest.mark.parametrize("names", [{"year": 2018}, {"lake": "Egret"}, {"lake": "Loon", "year": 2018}])
def test_decisions_follow_one_survey_whose_old_lake_and_year_are_still_in_use(year_typed, names):
    year_typed.add("2021.csv", key_survey_csv().replace("2020", "2021").encode())
    year_typed.add("loon.csv", key_survey_csv("Loon").encode())
    later, loon = HERON._replace(year=2021), HERON._replace(lake="Loon")
    for scope, first_age in ((HERON, 5), (later, 4)):
        year_typed.choose_ages(scope, "all", Choice(first_age, 7))
    year_typed.set_report(Scope("Heron", 2020), "title", ["A long title"])
    rename(year_typed, "heron.csv", **names)
    moved = HERON._replace(**names)
    assert [fish_used(year_typed, scope) for scope in (moved, later, loon)] == [70, 150, 310]
    assert year_typed.edits.report == {(Scope(*moved[:2]), "title"): ("A long title",)}


def test_a_borrowed_key_and_pooled_years_follow_a_year_that_is_corrected(year_typed):
    unaged = "\n".join(row.rstrip("34567") for row in key_survey_csv().replace("2020", "2021").splitlines())
    year_typed.add("2021.csv", unaged.encode())
    later, every_year = HERON._replace(year=2021), HERON._replace(year=None)
    year_typed.set(later, key_year=2020)
    year_typed.set(every_year, pooled_years=(2020, 2021))
    rename(year_typed, "heron.csv", year=2018)
    assert fish_used(year_typed, later) == 310
    assert year_typed.study.decisions.comparing(every_year).pooled_years == (2018, 2021)


@pytest.mark.parametrize("lake", ["Heron", "Loon"])
def test_giving_one_file_its_year_leaves_the_decisions_on_every_year(workspace, lake):
    every_year = HERON._replace(year=None)
    workspace.set(every_year, pooled_ages=(4, 5, 6))
    workspace.add("new.csv", key_survey_csv(lake).replace("year,", "").replace("2020,", "").encode())
    rename(workspace, "new.csv", year=2021)
    assert workspace.study.decisions.comparing(every_year).pooled_ages == (4, 5, 6)
