"""Each kind of file that biologists keep, with its right value."""

import datetime
import io
import math
import zipfile

import pytest

from fishstats import SurveyError, estimates, read_survey
from fishstats.survey.reading.outcome import Answers
from fishstats.survey.reading.sheets import read_sheet
from fishstats.survey.reading.sources import read_bytes
from tests.support import row, rows, workbook

LN2 = math.log(2)
PLAIN = "lake,species,length_mm\nLac Écho,Walleye,400.5\nLac Écho,Walleye,499.5\n"


def mean(survey, **wanted):
    found = row(estimates(survey, units="mm"), "mean_length", **wanted)
    return pytest.approx(found.value), found.n


def reading(text, **answers):
    return read_sheet(read_bytes("heron.csv", text.encode())[0].sheets[0], Answers(**answers))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", ";").replace(".", ","),
        "sep=,\r\n" + PLAIN.replace("\n", "\r\n"),
    ],
)
def test_encodings_and_delimiters(read, text, encoding):
    assert mean(read(text.encode(encoding)), lake="Lac Écho") == (450, 2)


@pytest.mark.parametrize(
    ("text", "grams"),
    [
        ('length_mm,weight_g\n480,"1,010"\n400,600', [1010, 600]),
        ("length_mm;weight_g\n480,5;1.010\n400;600", [1010, 600]),
        ("length_mm;weight_g\n480;1 010,5\n400;600", [1010.5, 600]),
        ("length_mm\tweight_g\n480\t1,010\n400\t600", [1010, 600]),
        ("length_mm;weight_kg\n480;1,010\n400;0,6", [1.01, 0.6]),
        ("length_mm,weight_kg\n480,1.010\n500,1.250", [1.01, 1.25]),
    ],
)
def test_decimal_marks_and_thousands(read, text, grams):
    assert read(text)["fish"].weight.tolist() == grams


def test_a_number_that_reads_two_ways_is_asked_about(read):
    text = "length_mm\tweight_kg\n480\t1,010\n500\t1,250"
    with pytest.raises(SurveyError, match="--decimal-mark"):
        read(text)
    assert read(text, decimal_mark="comma")["fish"].weight.tolist() == [1.01, 1.25]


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


@pytest.mark.parametrize("lengths", ["22\n27\n34", "15\n17\n19\n190", "45\n52\n61"])
def test_a_unit_that_could_be_two_things_is_asked_about(read, lengths):
    text = "species,length\n" + "\n".join(f"Walleye,{length}" for length in lengths.split())
    with pytest.raises(SurveyError, match="--length-unit"):
        read(text)
    assert set(read(text, length_unit="cm")["fish"].length_unit) == {"cm"}


def test_an_option_never_overrules_a_stated_unit(read):
    assert mean(read(PLAIN, length_unit="in")) == (450, 2)


def test_doubt_about_an_optional_column_holds_back_only_what_needs_it(read):
    text = "species,length_mm,weight,date,recap\nWAE,500,1.3,3/4/2020,\nWAE,520,1.4,4/4/2020,y\nWAE,540,1.5,5/4/2020,"
    survey = read(text)
    table = estimates(survey)
    assert row(table, "mean_length", year=2020).value == 520
    assert "--weight-unit" in row(table, "relative_weight").cautions
    assert "--date-order" in row(table, "legal_abundance").cautions
    assert "--date-order" in " ".join(survey.notes)
    settled = read(text, weight_unit="kg", date_order="dmy")
    assert settled["fish"].date.dt.month.tolist() == [4, 4, 4]
    assert 80 < row(estimates(settled), "relative_weight").value < 100


@pytest.mark.parametrize(
    "cell",
    [
        "2021-08-14",
        "14-Aug-21",
        "8/14/21",
        "14.08.2021",
        "Aug 14, 2021",
        "20210814",
        "44422",
        "2021-08-14 13:05:00",
        "8/14/2021 1:05 PM",
    ],
)
def test_date_spellings(read, cell):
    assert read(f'length_mm,Sample Date\n400,"{cell}"')["fish"].date[0].date() == datetime.date(2021, 8, 14)


def test_a_date_from_its_parts(read):
    assert read("Month,Day,Year,length_mm\nAug,14,2021,400")["fish"].date[0].date() == datetime.date(2021, 8, 14)


def test_species_names_and_codes(read):
    names = ["YELLOWPERCH", "yellow perches", "X15", "Perca flavescens", "tullibee", "316", "Blobfish"]
    text = "species,length_mm\n" + "\n".join(f"{name},200" for name in names)
    assert read(text)["fish"].species.tolist() == ["Yellow perch"] * 4 + ["Cisco", "316", "Blobfish"]
    assert read(text, species_codes="ontario")["fish"].species[5] == "Smallmouth bass"
    assert reading(text, species_names={"Blobfish": "Burbot"}).frame.species[6] == "Burbot"


def test_counts_are_weights_and_identical_rows_are_kept(read):
    survey = read("species,length_mm,Number of Fish\nBLG,150,1\nBLG,150,1\nBLG,180,3000000\nBLG,,40")
    assert len(survey["fish"]) == 4
    assert row(estimates(survey), "total_catch").value == 3_000_042


def test_missing_values_and_ages(read):
    fish = read(
        "species,length_mm,age\nYEP,210,3+\nYEP,.,NA\nYEP,0,-\nYEP,#NUM!,??\nYEP,80,0\nYEP,200,3?\nYEP,200,5or6"
    )["fish"]
    assert fish.length.dropna().tolist() == [210, 80, 200, 200]
    assert fish.age.dropna().tolist() == [3, 0]


def test_rows_add_up_and_each_has_its_number_and_reason():
    found = reading(
        "Survey\n\nspecies,length_mm,count\nBCR,200,2\nBCR,2445,1\nBCR,lots,1\n\nBCR,210,1e12\nAll "
        "Fish,,4\nGrand Total,,4\nEntered by hand\nBCR,20,5,1"
    )
    assert (found.rows_read, found.rows_used) == (8, 3)
    assert found.log[["row", "outcome"]].values.tolist() == [
        [5, "implausible, set aside"],
        [6, "cell set aside"],
        *([number, "row set aside"] for number in (8, 9, 10, 11, 12)),
    ]
    assert (found.frame.length.count(), found.frame["count"].sum()) == (1, 4)


def test_the_user_decides_on_an_implausible_value(read):
    text = "species,length_mm\nBCR,200\nBCR,2445\nBCR,220"
    assert mean(read(text)) == (210, 2)
    assert mean(read(text, keep_implausible=True))[1] == 3
    assert reading(text, keep_cells=frozenset({(3, "length_mm")})).frame.length[1] == 2445


def test_lakes_that_share_a_name_are_told_apart_across_files(read):
    files = {
        f"{name}.csv": f"Lake,New_Key,length_mm\nLong Lake,{key},400\nRound Lake,7,{len(key)}00"
        for name, key in (("a", "04-12"), ("b", "61-207"))
    }
    assert set(read(files)["fish"].lake) == {"Long Lake (04-12)", "Long Lake (61-207)", "Round Lake"}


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


def test_a_workbook_with_notes_and_empty_sheets(read):
    day = datetime.date(2002, 4, 20)
    fish = [
        ["Netting"],
        [],
        ["Date", "Species", "Length (mm)"],
        [day, "Walleye", 400],
        [2002, "Walleye", "420"],
        ["soon", "Walleye", 470.0],
    ]
    survey = read({"pine.xlsx": workbook({"Read me": [["Spring survey"]], "Data": fish, "Sheet3": []})})
    assert mean(survey, lake="pine", year=2002) == (430, 3)
    assert sum("skipped" in note for note in survey.notes) == 2


def test_an_opendocument_workbook(read):
    cells = "".join(
        f'<table:table-row><table:table-cell office:value-type="{kind}" '
        f"{value}><text:p>{text}</text:p></table:table-cell></table:table-row>"
        for kind, value, text in (("string", "", "length_mm"), ("float", 'office:value="450"', "450"))
    )
    content = (
        "<office:document-content><office:body><office:spreadsheet><table:table "
        f'table:name="A">{cells}</table:table></office:spreadsheet></office:body></office:document-content>'
    )
    files = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": content,
    }
    assert mean(read({"pine.ods": zipped(files)})) == (450, 1)


def zipped(files):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return target.getvalue()


LENGTHS = "species,length_in,count\nWalleye,16.5,80\nWalleye,18.5,40\nWalleye,20.5,20"
AGED = "species,length_in,age\nWalleye,16.2,3\nWalleye,18.2,4\nWalleye,20.2,5"


@pytest.mark.parametrize(
    "names", [("heron.csv", "aged_fish.csv"), ("fish.csv", "aged_fish.csv"), ("heron_lengths.csv", "heron_ages.csv")]
)
def test_lengths_and_an_aged_subsample_in_two_files(read, names):
    table = estimates(read(dict(zip(names, (LENGTHS, AGED), strict=True))))
    assert (row(table, "z").value, row(table, "total_catch").value) == pytest.approx((LN2, 140))


def test_a_zip_and_a_folder(read, tmp_path):
    files = {"fish.csv": LENGTHS, "aged_fish.csv": AGED, "photo.jpg": "x", "readme.txt": "Spring netting."}
    folder = tmp_path / "Pine"
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    for survey in (read({"Pine.zip": zipped(files | {"__MACOSX/._fish.csv": "\0"})}), read_survey(folder)):
        assert row(estimates(survey), "z", lake="Pine").value == pytest.approx(LN2)


def test_the_same_file_twice_does_not_double_the_fish(read):
    assert mean(read({"a.csv": PLAIN, "a (1).csv": PLAIN.replace(",", ";")})) == (450, 2)


def test_later_dates_belong_to_the_survey_that_began(read):
    survey = read(
        {
            "heron.csv": "date,length_in,tag,sample\n2020-04-20,18,A,\n2021-01-15,18,A,recapture",
            "returns.csv": "tag,date,fate\nA,2021-01-15,kept",
            "periods.csv": "start,end,hours_per_day\n2020-06-01,2020-06-30,15\n2021-01-01,2021-01-31,9",
            "counts.csv": "date,mode,count\n2021-01-15,shanty,4",
        }
    )
    assert {
        (lake, year) for table in survey.tables.values() for lake, year in zip(table.lake, table.year, strict=True)
    } == {("heron", 2020)}


@pytest.mark.parametrize(
    ("name", "contents", "message"),
    [
        ("a.csv", "Station,Depth\n1,2.5", "no column of lengths.*'Depth'.*length_in"),
        ("a.csv", "", "no rows"),
        ("a.csv", "length_mm\n", "no rows"),
        ("a.csv", "length_mm\nlong\nshort", "column 'length_mm', row 2: 'long'"),
        ("a.csv", "species,length_in\nWalleye,400\nWalleye,450", "row 2.*length unit"),
        ("a.csv", "age,count\n1e9,5", "row 2.*limits"),
        ("a.csv", 'species,length_mm\n"Walleye,400\nWalleye,410\n', "row 2: a quote"),
        ("a.csv", 'species,length_mm\n"Walleye,400\nWalleye,410\n"Walleye,420', "row 2: a quote"),
        ("a.csv", "Walleye\nage,count\n2,9\n3,4\nPike\nage,count\n2,7\n3,1", "second table"),
        ("a.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not readable"),
        ("a.csv", "length_mm" + "," * 2000 + "\n400", "limit"),
        ("catch_at_age.csv", "age,tally marks\n1,5", "needs a column 'count'"),
        ("a.mdb", b"\0\1\0\0Standard Jet DB", "Access.*Export"),
        ("a.xlsx", b"PK\x03\x04broken", "cannot be opened"),
        ("a.zip", b"PK\x03\x04broken", "damaged"),
    ],
)
def test_a_bad_file_names_its_cause_and_remedy(read, name, contents, message):
    with pytest.raises(SurveyError, match=f"^{name}.*{message}"):
        read({name: contents})


def test_what_unpacks_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr("fishstats.survey.reading.sources.MOST_ZIP_BYTES", 2**20)
    monkeypatch.setattr("fishstats.survey.reading.workbooks.MOST_WORKBOOK_BYTES", 2**20)
    for name, member in (("a.zip", "a.csv"), ("a.xlsx", "[Content_Types].xml")):
        with pytest.raises(SurveyError, match="unpacks to 2 MB"):
            read({name: zipped({member: " " * 2**21})})


def test_a_missing_file_and_a_wrong_option(tmp_path):
    with pytest.raises(SurveyError, match="no such file"):
        read_survey(tmp_path / "nothing.csv")
    with pytest.raises(ValueError, match="length_unit"):
        read_survey(tmp_path, length_unit="cubits")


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


def test_a_lake_in_another_unit_is_flagged(read):
    survey = read("Lake,Species,Length\nA,WAE,400\nA,WAE,420\nA,WAE,440\nB,WAE,15.5\nB,WAE,16.2")
    assert survey["fish"].length.count() == 3
    assert "another unit" in " ".join(survey.notes)


def test_sheets_are_what_their_names_say(read):
    tally = [["Age", "Count"], [2, 80], [3, 40], [4, 20]]
    by_sex = read({"a.xlsx": workbook({"Males": tally, "Females": [*tally, [5, 10]]})})
    assert row(estimates(by_sex), "z").n == 290
    sheets = {
        "WAE": [["Length (in)"], [15], [16]],
        "BLG": [["Length (in)"], [6]],
        "Summary": [["Length (in)", "Walleye"], [15, 1], [16, 1]],
        "Stocking history": [["Year", "Species", "Number stocked", "Length (in)"], [2019, "WAE", 50000, 1.5]],
    }
    assert rows(estimates(read({"b.xlsx": workbook(sheets)})), "total_catch").value.tolist() == [1, 2]


def test_folders_named_for_lakes_and_a_lake_named_for_a_fish(read):
    files = {
        "Burt Lake/walleye.csv": "length_in\n15",
        "Black Lake/walleye.csv": "length_in\n16",
        "Walleye Lake.csv": "length_in\n6",
    }
    fish = read({"all.zip": zipped(files)})["fish"]
    assert list(zip(fish.lake, fish.species, strict=True)) == [
        ("Burt Lake", "Walleye"),
        ("Black Lake", "Walleye"),
        ("Walleye Lake", "Unnamed species"),
    ]


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("Station,Net,Effort,length_in|North,1,1,15|North,2,1,15|South,1,1,15|South,2,1,15", 1),
        ("Net,Effort,length_in|1,1,15|,,15|,,15|2,1,15|,,15|,,15", 3),
    ],
)
def test_lifts_are_told_apart(read, text, rate):
    assert row(estimates(read(text.replace("|", "\n"))), "cpue").value == rate


@pytest.mark.parametrize(
    ("text", "options", "column", "expected"),
    [
        ("length_in,Mark Found|15,NC|16,LV|17,Unclipped", {}, "recapture", [0, 1, 0]),
        ("length_in,Weight (lb),Weight (oz)|20,2,12|12,,8", {}, "weight", [2.75, 0.5]),
        ("Length (in),age|10-11,2|12-13,3|14-15,4", {}, "class_width", [2, 2, 2]),
        ("length_in,date|15,19-05-20|15,19-05-21|15,19-05-22", {}, "year", [2019] * 3),
        ("length_in,date|15,24APR2019:00:00:00|15,52019", {}, "year", [2019, 2019]),
        ("length_in,age|15,IV|4,YOY", {}, "age", [4, 0]),
        ("length_in,sex|15,1|15,2", {"species_codes": "ontario"}, "sex", ["male", "female"]),
    ],
)
def test_other_habits(read, text, options, column, expected):
    found = read(text.replace("|", "\n"), **options)["fish"][column]
    assert (found if column == "sex" else found.fillna(0)).tolist() == expected


@pytest.mark.parametrize("other", ["Lac E\u0301cho", "Lac Écho.", "LAC ÉCHO", "\uff2cac Écho"])
def test_one_lake_spelled_two_ways_is_one_lake(read, other):
    assert mean(read(PLAIN.replace("Lac Écho", other, 1)), lake="Lac Écho") == (450, 2)


@pytest.mark.parametrize("header", ["length_mm,age\n,mm,-", "length,age\n,mm,-", "length,age\n-,(mm),years"])
def test_a_row_of_units_is_part_of_the_header(read, header):
    survey = read(f"species,{header}\nWalleye,100,1\nWalleye,200,2")
    assert (mean(survey), len(survey["fish"])) == ((150, 2), 2)


def test_a_windows_row_pasted_into_utf8_spoils_no_other(read):
    data = (PLAIN + "Lac Écho,Walleye,450\n").encode() + "Lac Écho,Walleye,450\n".encode("cp1252")
    assert mean(read(data), lake="Lac Écho") == (450, 4)


def test_a_row_of_units_gives_the_weights_unit_and_is_not_believed_against_its_header(read):
    fish = read("species,length,weight\n,in,lb\nWalleye,20,3\nWalleye,22,4")["fish"]
    assert (len(fish), fish["length_unit"][0], fish["weight_unit"][0]) == (2, "in", "lb")
    with pytest.raises(SurveyError, match="length-unit"):
        read("species,length_in\n,cm\nWalleye,20\nWalleye,22")


def test_a_tag_that_lost_its_leading_zeros_is_the_same_tag(read):
    fish = "lake,species,length_in,tag,date\n" + "".join(
        f"Heron,Walleye,18,{tag:04},2020-04-20\n" for tag in range(1, 41)
    )
    survey = read({"fish.csv": fish, "tag_returns.csv": "tag,date,Kept/Released\n7,2020-06-20,kept\n8,2020-06-21,kept"})
    assert row(estimates(survey), "exploitation").value == pytest.approx(2 / (40 * 0.95))


def test_a_mistyped_tag_on_a_recapture_is_not_a_tag_placed(read):
    lines = [f"Heron,Walleye,18,A{tag},2020-04-20,{'Y' if tag > 40 else 'N'}" for tag in range(1, 51)]
    fish = "\n".join(["lake,species,length_in,tag,date,recapture", *lines])
    survey = read({"fish.csv": fish, "tag_returns.csv": "tag,date,fate\nA7,2020-06-20,kept"})
    assert row(estimates(survey), "exploitation", method="tag_returns").n == 40


def test_fish_that_match_no_lift_give_a_reason_and_no_rate(read):
    fish = "lake,species,length_in,lift,gear\nHeron,Walleye,18,1,FN\nHeron,Walleye,19,2,FN"
    found = row(
        estimates(read({"fish.csv": fish, "lifts.csv": "lift,effort,gear\nNet 1,1,fyke"})), "cpue", detail="fyke"
    )
    assert math.isnan(found.value)
    assert "None of the catch matches a lift" in found.cautions
