"""Finding one's way among many surveys."""

import pytest

from fishstats.ui.workspace import Workspace
from tests.ui.test_pages import menu, show


def aged(lake, year, species, fish):
    return [f"{lake},{year},{species},{10 + 2 * (number % 4)},{2 + number % 4},1" for number in range(fish)]


@pytest.fixture(scope="module")
def workspace():
    lines = ["lake,year,species,length_in,age,count", "Ash,2019,Brook stickleback,,,900", "Ash,2019,Bluegill,6,,12"]
    lines += ["Heron,2020,Bluegill,6,,200", "Heron,2020,Bowfin,,,3", "Heron,2022,Bowfin,,,5"]
    lines += aged("Heron", 2008, "Bluegill", 48) + aged("Heron", 2017, "Bluegill", 36) + aged("Pine", 2020, "Cisco", 60)
    opened = Workspace()
    opened.add("agency.csv", "\n".join(lines).encode())
    return opened


def test_it_opens_on_the_most_to_show_and_lists_the_rest(workspace):
    app = show("your_data", workspace)
    assert (menu(app, "Lake").value, menu(app, "Species").options) == ("Pine", ["Cisco · 60 aged"])
    assert app.dataframe[0].value["aged"].tolist() == [60, 48, 36, 0, 0, 0, 0, 0]


def test_a_lake_opens_at_its_latest_year_with_the_species(workspace):
    app = show("length_frequency", workspace, survey="Ash 2019", species="Bluegill")
    menu(app, "Lake").select("Heron").run()
    assert (menu(app, "Year").options, menu(app, "Year").value) == (["2008", "2017", "2020", "2022"], "Heron 2020")
    assert menu(app, "Species").options == ["Bluegill · 200 measured", "Bowfin · 3 counted"]
    menu(app, "Year").select("Heron 2008").run()
    assert "Heron 2008, Bluegill" in app.title[0].value


@pytest.mark.parametrize(
    ("page", "survey", "species", "offer"),
    [
        ("catch_curve", "Heron 2020", "Bluegill", "Heron 2017, Bluegill"),
        ("catch_curve", "Ash 2019", "Bluegill", "Heron 2008, Bluegill"),
        ("length_frequency", "Ash 2019", "Brook stickleback", "Ash 2019, Bluegill"),
        ("catch_curve", "Ash 2019", "Brook stickleback", "Pine 2020, Cisco"),
        ("harvest_and_tags", "Ash 2019", "Bluegill", "Lake Leelanau 2002, Walleye"),
    ],
)
def test_an_empty_page_offers_the_nearest_survey_with_the_data(workspace, page, survey, species, offer):
    assert show(page, workspace, survey=survey, species=species).main.button[0].label == f"Show {offer}"


def test_notes_of_one_kind_are_one_line():
    lines = [f"Mud {number},{number}0{copy},2020,Walleye,15" for number in range(1, 13) for copy in (1, 2)]
    workspace = Workspace()
    workspace.add("state.csv", "\n".join(["lake,lake_id,year,species,length_in", *lines]).encode())
    app = show("your_data", workspace)
    (line,) = [each.value for each in (*app.warning, *app.caption) if "Several lakes" in each.value]
    assert "11 more" in line
    assert app.text[0].value.count("Several lakes") == 12
