"""Every page and tab renders, for every bundled survey and species and for awkward uploads."""

import json

import plotly.graph_objects as go
import pytest
from streamlit.testing.v1 import AppTest

from fishstats.locations import ROOT
from fishstats.simulation.lessons import LESSONS
from fishstats.ui.shell import PAGES
from fishstats.ui.workspace import Workspace
from tests.support import key_survey_csv

ALL_PAGES = [name for group in PAGES.values() for name in group]
SAME_FOR_ALL_SPECIES = ("your_data", "report", "classroom", "published_figures")
TABS = {
    "age_and_growth": "ages_tab",
    "abundance": "abundance_tab",
    "harvest_and_tags": "tags_tab",
    "fish_community": "community_tab",
    "compare_lakes": "compare_tab",
    "over_the_years": "years_tab",
}
FOLDED = (
    "Year-class strength",
    "Table of the outcomes",
    "The inputs: where each came from, and changing them",
    "All five methods",
    "Tables: catch at age and every range",
    "Table of the length classes",
)
MARKUP = "<b>x</b> ![](x) $5 and $6 a*b*c =1+1"
UPLOADS = {
    "three fish": "species,length_in\nWalleye,15\nWalleye,16.5\nWalleye,20",
    "one aged fish": "species,length_mm,weight_g,age,sex,age_1,age_2\nWalleye,400,600,3,F,3,3",
    "no lengths": "species,length_in,count\nWalleye,,4",
    "key": key_survey_csv(),
    "rates": "age,count\n1,0.8\n2,0.4\n3,0.2\n4,0.1",
    "empty ages": "age,count\n1,0\n2,0\n3+,5",
    "metric classes": "species,length class (mm),count\nWalleye,300-324,4\nWalleye,375-399,9\nWalleye,400-449,2",
    "means": "species,age,mean_length_mm\nWalleye,1,100\nWalleye,2,150\nWalleye,3,200\nWalleye,4,250",
    "census": "species,marked,examined,recaptured\nWalleye,100,5,50",
    "days": "day,caught,recaptured,marked\n1,50,,50\n2,40,1,39\n3,45,0,",
    "tags": "sp,length_in,tag,date,recap\nWAE,16,A,3/4/2020,\nWAE,16,A,4/4/2020,\nWAE,17,B,3/4/2020,y",
    "creel totals": "quantity,value\nangler_hours,100",
    "markup": key_survey_csv(MARKUP).replace("Walleye", MARKUP),
}


def show(page, workspace=None, app=None, **state):
    app = app or AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    for key, value in {"workspace": workspace or Workspace(), **state}.items():
        app.session_state[key] = value
    app.switch_page(f"pages/{page}.py").run()
    assert not app.exception, (page, state, app.exception[0].value, app.exception[0].stack_trace[-2:])
    assert app.title[0].value.startswith(page.replace("_", " ").capitalize())
    return app


def menu(app, label):
    return next(each for each in app.sidebar.selectbox if each.label == label)


def show_every_tab(page, workspace, *, check_charts=False, **state):
    state |= {f"folded {label}": True for label in FOLDED}
    apps = [show(page, workspace, **state)]
    if page in TABS:
        apps += [show(page, workspace, **state, **{TABS[page]: tab.label}) for tab in list(apps[0].tabs)[1:]]
    for chart in (chart for app in apps for chart in app.get("plotly_chart")):
        assert len(chart.proto.alt) > 20
        if check_charts:
            go.Figure(json.loads(chart.proto.spec))  # charts are built without validation, which raises here
    return apps


@pytest.mark.parametrize("lake_year", Workspace().surveys(), ids=lambda each: each.label)
def test_every_page_for_every_species(lake_year):
    workspace = Workspace()
    visitor = show("your_data", workspace, survey=lake_year.label)
    for scope in (each for each in lake_year.scopes if each.species and not each.section):
        state = {"survey": lake_year.label, "species": scope.species}
        for page in (page for page in ALL_PAGES if page not in SAME_FOR_ALL_SPECIES or scope.species == "Walleye"):
            if scope.species in ("Walleye", "Lake whitefish"):
                app, *_ = show_every_tab(
                    page, workspace, check_charts=scope.lake.startswith(("Sim", "Lake L")), **state
                )
            else:
                app = show(page, workspace, visitor, **state)
            assert app.selectbox(key="species").value == scope.species
            named = lake_year.lake if page == "over_the_years" else lake_year.label
            assert page in SAME_FOR_ALL_SPECIES or named in app.title[0].value
            assert page != "length_frequency" or scope.species in app.title[0].value


@pytest.mark.parametrize("page", ALL_PAGES)
def test_a_basin_one_sex_millimetres_and_presentation(page):
    state = {"section": "North basin", "sex": "Female", "units": "mm", "presentation": True, "together": True}
    app, *_ = show_every_tab(page, Workspace(), check_charts=True, **state)
    assert app.selectbox(key="section").value == "North basin"


@pytest.mark.parametrize("name", UPLOADS)
def test_every_page_for_an_awkward_upload(name):
    workspace = Workspace()
    workspace.add("upload.csv", UPLOADS[name].encode())
    (lake_year,) = workspace.own_study.lake_years.values()
    for page in (page for page in ALL_PAGES if page != "classroom"):
        app, *_ = show_every_tab(page, workspace, survey=lake_year.label)
        assert app.selectbox(key="survey").value == lake_year.label
    assert lake_year.lake[:5].replace("<", "&lt;")[:4] in app_report(workspace, lake_year)


def app_report(workspace, lake_year):
    report = show("report", workspace, survey=lake_year.label).session_state["report"]
    assert report.workbook().startswith(b"PK")
    return report.html().split("</head>")[1]


@pytest.mark.parametrize("number", range(len(LESSONS)))
def test_every_lesson(number):
    app = show("classroom", lesson=f"{number + 1}. {LESSONS[number].title}", repeat=True)
    if "size limit" in LESSONS[number].title:
        assert any("weight kept −" in each.value for each in app.markdown)
    else:
        assert "Intervals that hold the truth" in app.dataframe[0].value


def test_the_picker_offers_only_full_surveys():
    assert show("lake_at_a_glance").selectbox(key="survey").options == [
        "Black Lake 2005",
        "Crooked and Pickerel Lakes 2001",
        "Lake Charlevoix 2006",
        "Lake Leelanau 2002",
        "Long Lake 2004",
        "Simulated Lake 2024",
    ]


def test_the_catch_curve_leads_with_its_range_and_mortality():
    app = show("catch_curve", survey="Black Lake 2005")
    assert (app.slider[0].label, app.slider[0].value) == ("Age range", (6, 13))
    assert (app.metric[0].label, app.metric[0].value) == ("Annual mortality", "59%")
    assert "0.670" in app.warning[0].value
    assert "0.881" in app.warning[0].value
    app.slider[0].set_range(6, 10).run()
    assert app.metric[0].value == "36%"
    next(button for button in app.button if "Back" in button.label).click().run()
    assert (app.slider[0].value, app.metric[0].value) == ((6, 13), "59%")


def test_a_page_with_no_data_says_what_it_needs_and_offers_a_survey():
    app = show("catch_curve", species="Bluegill")
    assert "a catch at age" in app.info[0].value
    assert app.main.button[0].label == "Show Lake Leelanau 2002, Walleye"


def test_typed_counts_need_no_file():
    app = show("abundance", abundance_tab="Type in counts")
    assert app.metric[0].value == "4,800"  # 501 x 201 / 21
    assert app.metric[2].value == "5,750"  # that times 600 / 500
    app = show("abundance", abundance_tab="Type in counts", **{"typed Recaptured": 300})
    assert "more recaptures" in app.warning[0].value


def test_a_page_run_as_the_main_script_draws_its_own_sidebar():
    app = AppTest.from_file(str(ROOT / "pages" / "catch_curve.py"), default_timeout=60).run()
    assert app.metric[0].value == "38%"


@pytest.mark.parametrize(
    ("address", "ages", "problem"),
    [
        ({"ages": "6-99"}, (6, 13), ""),
        ({"ages": "40-50"}, (6, 12), "No fish here"),
        ({"ages": "3-6", "species": "pike"}, (6, 12), "species=pike"),
        ({"ages": "3-6", "sex": "Robot"}, (6, 12), "sex=Robot"),
    ],
)
def test_an_address_sets_ages_only_on_the_curve_that_it_names(address, ages, problem):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
    app.query_params.update(address)
    app.switch_page("pages/catch_curve.py").run()
    assert app.slider[0].value == ages
    assert problem in " ".join(each.value for each in app.warning)


def test_a_species_comes_back_after_a_survey_without_it():
    workspace = Workspace()
    workspace.add("heron.csv", key_survey_csv().encode())
    app = show("length_frequency", workspace, species="Bowfin")
    menu(app, "Lake").select("Heron").run()
    assert app.selectbox(key="species").value == "Walleye"
    menu(app, "Lake").select("Lake Leelanau").run()
    assert app.selectbox(key="species").value == "Bowfin"


def test_a_page_without_data_names_the_columns_that_are_not_in_use():
    workspace = Workspace()
    workspace.add("heron.csv", key_survey_csv().replace(",age", ",Crew").encode())
    assert "not in use: Crew" in show("catch_curve", workspace, survey="Heron 2020").info[0].value


def test_typed_tags_give_loss_expected_returns_and_distance():
    typed = {"With a clip and no tag": 4, "Latitude at recapture": 46.0, "Longitude at recapture": -85.0}
    state = {f"typed {label}": value for label, value in typed.items()}
    shown = {each.label: each.value for each in show("harvest_and_tags", tags_tab="Type in counts", **state).metric}
    assert shown["Exploitation"] == "20%"  # 60 / (400 x (1 - 4 / 16))
    assert shown["Tag returns expected"] == "120"  # 1,500 x 16 / 200
    assert (shown["Distance, at least"].split()[0], shown["Direction"]) == ("69.1", "0°")  # a degree of latitude


def test_mean_lengths_of_the_two_sexes_alone_give_growth_curves():
    workspace = Workspace()
    means = [
        f"Walleye,{sex},{age},{size * (1 - 0.7**age):.0f}"
        for sex, size in (("M", 600), ("F", 700))
        for age in range(1, 7)
    ]
    workspace.add("heron.csv", "\n".join(["species,sex,age,mean_length_mm", *means]).encode())
    assert show("age_and_growth", workspace, survey="heron").dataframe[0].value["Group"].tolist() == [
        "Males",
        "Females",
    ]
