"""Headers, classes and wide tables."""

import math

import pytest

from fishstats import SurveyError, estimates
from tests.support import row, rows
from tests.survey.reading.support import LN2, mean


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("TLmm", "508"),
        ("len.in", "20"),
        ("Total Length (cm)", "50.8"),
        ("Length or Lower Length IN", "20"),
        ("length in inches", "20"),
        ("TLEN", "508"),
        ("Length", '20"'),
        ("Length", "50.8 cm"),
        ("length_in", "19 8/8"),
    ],
)
def test_length_headers_and_units(read, header, cell):
    assert mean(read(f"Gear.Length,LONG_DD,BC.Len,FLEN,SPP,{header}\n76,85,100,480,WAE,{cell}"), species="Walleye") == (
        508,
        1,
    )


def test_decoys_are_not_taken(read):
    text = (
        "Station Name,Target Species,Entry Date,County,Age "
        "Structure,total_weight,METHOD,Species,length_mm\nDock,Walleye,2021-08-10,7,Scale,9000,Spine,Bluegill,150"
    )
    fish = read(text)["fish"].iloc[0]
    assert (fish.lake, fish.species, fish["count"], fish.gear) == ("heron", "Bluegill", 1, "")
    assert math.isnan(fish.year) and math.isnan(fish.age) and math.isnan(fish.weight)


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("Inch group,Count\n14,1\n16,1", 16 * 25.4 - 12.7),
        ("Length (in),Count\n14-14.9,1\n16-16.9,1", 15.5 * 25.4),
        ("length_in,Length Upper IN,Count\n14.0,14.4,1\n16.2,,1", (14.25 + 16.2) / 2 * 25.4),
        ("Length class (mm),N\n100-109,1\n130-139,1", 120),
        ("lcat (mm),freq\n100,1\n125,0\n150,1", 137.5),
        ("midlength_mm,count\n105,1\n115,0\n125,1", 115),
        ("length_in,count\n14,1\n16,1", 15 * 25.4),
    ],
)
def test_lengths_are_classes_only_when_something_says_so(read, text, millimetres):
    assert mean(read(text)) == (millimetres, 2)


def test_a_tables_name_says_that_lengths_are_classes(read):
    assert mean(read({"length_frequency.csv": "length_in,count\n14,1\n16,1"})) == (15.5 * 25.4, 2)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Age,Males,Females,Total\n4,80,9,89\n5,40,3,43\n6,20,1,21\nTotal,140,13,153", {"sex": "male"}),
        ("Age,Males,Females,All fish\n4,8,9,80\n5,4,3,40\n6,2,1,20", {}),
        ("Year,Age 2,Age 3,Age 4,Total\n2018,9,3,1,13\n2019,80,40,20,140", {"year": 2019}),
        ("Age,2018,2019\n2,9,80\n3,3,40\n4,1,20", {"year": 2019}),
        (
            "Catch\n,Walleye,,Northern pike,\nAge,M,F,M,F\n2,9,9,9,80\n3,3,3,3,40\n4,1,1,1,20",
            {"species": "Northern pike", "sex": "female"},
        ),
        (",Age,,,\nSpecies,2,3,4,5+\nWalleye,80,40,20,99", {"species": "Walleye"}),
        ("age,catch\n2,80\n3,40\n4,20\n5+,99", {}),
        ("age,catch\n2+,80\n3+,40\n4+,20", {}),
    ],
)
def test_catch_at_age_in_any_layout(read, text, wanted):
    assert row(estimates(read(text)), "z", **wanted).value == pytest.approx(LN2)


@pytest.mark.parametrize(
    "text",
    [
        "Inch group,Walleye,Blobfish,Total\n14,3,—,3\n15,1,,1\nTotal,4,0,4",
        "Catch by inch group\nSpecies,14,15,Total\nWalleye,3,1,4\nTotal,3,1,4",
    ],
)
def test_length_frequency_in_either_direction(read, text):
    table = estimates(read(text))
    assert (row(table, "legal_fraction", species="Walleye").value, rows(table, "total_catch").value.sum()) == (0.25, 4)


def test_wide_mean_lengths_are_not_taken_for_a_catch(read):
    assert list(read("Walleye mean length at age (in)\nAge,Males,Females\n3,15.1,16.0\n4,16.2,18.3").tables) == [
        "length_at_age"
    ]


def test_units_on_a_second_header_row_and_names_written_once(read):
    survey = read("Species,Length,Weight\n,(cm),(g)\nWalleye,40,600\n,50,1200\n,45,900\nBluegill,15,70\n,17,90")
    assert mean(survey, species="Walleye") == (450, 3)


@pytest.mark.parametrize(
    ("text", "fish"),
    [
        ("Species,Length_mm,# of fish|WAE,400,10|WAE,420,20", 30),
        ("Inch group,Total|12,10|13,8", 18),
        ("Inch group,Fyke net,Electrofishing|12,10,5|13,8,4", 27),
        ("Inch group,Males,Females,Not sexed,Immature|13,10,5,20,1|14,8,4,10,2", 60),
        ("Walleye|Inch group,Burt Lake,Mullett,Cumulative|13,10,5,15", 15),
        ("Inch group,Walleye,Cisco,Both species|13,10,5,15", 15),
        ("Inch group,Age 1,Age 2,Age 3|12,5,1,|13,2,6,1|14,,3,7", 25),
        (",Age,,|Length (in),2,3,4|12,5,1,|13,2,6,1", 15),
        ("Number,Species,Length_mm|1,WAE,400|2,WAE,420|3,WAE,420|4,WAE,430", 4),
        ("Species,Inch group,Count|Walleye,12,5|Walleye,13,5|Walleye,,10|Cisco,9,1|Cisco,All sizes,1", 11),
        ("Sex,length_in,count|M,15,3|F,15,2|Both,15,5", 5),
        ("Crew,species,length_in|Max,WAE,15|Jo,WAE,16|Crew:,JB,", 2),
        ("species,length_in,count|WAE,15,2|WAE,,NA", 2),
        ("Netting|species,length_in|WAE,15|Page 2|species,length_in|WAE,16", 2),
    ],
)
def test_every_fish_is_counted_once(read, text, fish):
    assert rows(estimates(read(text.replace("|", "\n"))), "total_catch").value.sum() == fish


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Inch group,Haul|12,10|13,8", "'Haul'.*'count'"),
        ("Species,Length_mm,,Species,Length_mm|Walleye,400,,Bluegill,150", "side by side"),
        ("Age,Males,,Females,|,N,Mean length (in),N,Mean length (in)|3,40,14.2,10,15.5", "side by side"),
        ("Walleye|Inch group,Count|12,5|13,6||Northern pike|Inch group,Count|20,3", "row 7 starts a second table"),
        ("Species,Length (mm)|WAE,400|WAE,410|Species,Length (in)|WAE,15", "row 4 starts a second table"),
        ("Mean weight (g) at age|Age,Male,Female|3,350,380|4,400,450", "weight"),
        ("Percent of the catch|Age,Male,Female|3,60,70|4,40,30", "Percent"),
        ("Yellow perch in 38 mm mesh|Length,Sex|18.2,M|22.1,F", "--length-unit"),
    ],
)
def test_what_would_be_misread_is_refused(read, text, message):
    with pytest.raises(SurveyError, match=message):
        read(text.replace("|", "\n"))


def test_young_of_the_year_and_a_plus_group_across(read):
    table = read("Species,YOY,Age 1,Age 2,Age 3 and older\nWalleye,100,50,25,40")["catch_at_age"]
    assert (table.age.tolist(), table.plus_group.fillna(0).tolist()) == ([0, 1, 2, 3], [0, 0, 0, 1])
    assert read("age,count\n0,500\n1+,100\n2+,50\n3+,25")["catch_at_age"].plus_group.isna().all()


@pytest.mark.parametrize("header", ["length_mm,age\n,mm,-", "length,age\n,mm,-", "length,age\n-,(mm),years"])
def test_a_row_of_units_is_part_of_the_header(read, header):
    survey = read(f"species,{header}\nWalleye,100,1\nWalleye,200,2")
    assert (mean(survey), len(survey["fish"])) == ((150, 2), 2)


def test_a_row_of_units_gives_the_weights_unit_and_is_not_believed_against_its_header(read):
    fish = read("species,length,weight\n,in,lb\nWalleye,20,3\nWalleye,22,4")["fish"]
    assert (len(fish), fish["length_unit"][0], fish["weight_unit"][0]) == (2, "in", "lb")
    with pytest.raises(SurveyError, match="length-unit"):
        read("species,length_in\n,cm\nWalleye,20\nWalleye,22")
