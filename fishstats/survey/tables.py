"""Every table of a Survey, declared once. Reading, saving, the templates and the manual all follow from these."""

from dataclasses import replace
from typing import TypeAlias

from fishstats.survey.columns import Column, Table

_Definition: TypeAlias = tuple[str, *tuple[Column, ...]]  # a table's purpose, then its columns


def _required(column: Column) -> Column:
    return replace(column, required=True)


_SPECIES = Column("species", "species", "A common name, Latin name or agency code.")
_SEX = Column("sex", "code", "male or female; blank if unknown.")
_SEX_OR_ALL = Column("sex", "code", "male, female or all. A row for all is used as given, never added to its parts.")
_AGE = Column("age", "age", "Whole years.")
_DATE = Column("date", "date", "The date.")
_GEAR = Column("gear", "text", "Such as fyke net or electrofishing.")
_COUNT = Column("count", "count", "The number of fish.", required=True)
_CLASS_WIDTH = Column("class_width", "length", "If the length is a class's lower edge, the width of that class.")
_STRUCTURE = Column("structure", "code", "What was aged: scale, spine, fin ray, otolith or cleithrum.")
_LENGTH_TYPE = Column("length_type", "code", "total, fork or standard. Blank is total.")
_TAG_TYPE = Column("tag_type", "code", "reward or nonreward. Blank is nonreward.")
_MODE = Column("mode", "code", "boat, shore, open_ice or shanty.", required=True)
_MEAN_LENGTH = Column("mean_length", "length", "Mean total length.")
_EFFORT = Column("effort", "amount", "The lift's effort. It counts once a lift, however many rows repeat it.")
_LIFT_DETAILS = (
    Column("effort_unit", "text", "Such as net nights, hours or miles."),
    Column("fished_well", "flag", "no for a lift that rolled or was disturbed. Blank is yes."),
)
_POSITION = (Column("latitude", "latitude", "Decimal degrees."), Column("longitude", "longitude", "Decimal degrees."))
_FIRST, _SECOND, _THIRD = (Column(f"age_{n}", "age", f"The age given by reader {n}.") for n in (1, 2, 3))
_READINGS = (_FIRST, _SECOND, _THIRD)
_AGE_DETAILS = (
    Column("age_fraction", "fraction", "The part of a year since the birthday: 0.5 for an age of 3.5. Blank is 0."),
    Column("plus_group", "flag", "yes if the age means that age or older."),
)
_QUANTITY = Column("quantity", "text", "A quantity, spelled as in the estimates table.", required=True)
_VALUE = Column("value", "number", "The value.", required=True)

_RECORDS: dict[str, _Definition] = {
    "fish": (
        "One row for each fish, or for several alike. With ages or counts, the lengths may be left out.",
        _SPECIES,
        Column("length", "length", "Total length. Blank for fish that were only counted or aged.", required=True),
        Column("weight", "weight", "The weight of one fish."),
        _SEX,
        replace(_AGE, note="Whole years. Blank for fish that were not aged."),
        Column("count", "count", "How many fish the row stands for. Blank is 1.", default=1),
        _DATE,
        _GEAR,
        Column("lift", "text", "The net lift or electrofishing run."),
        Column("recapture", "flag", "yes if the fish had been caught before."),
        Column("tag", "text", "The tag given or found."),
        _TAG_TYPE,
        Column("clipped", "flag", "yes if a fin clip was given (marking sample) or found (recapture sample)."),
        Column("sample", "code", "marking or recapture. Blank is marking."),
        *_POSITION,
        *_AGE_DETAILS,
        *_READINGS,
        _STRUCTURE,
        _CLASS_WIDTH,
        _LENGTH_TYPE,
        _EFFORT,
        *_LIFT_DETAILS,
    ),
    "aged_fish": (
        "An aged subsample kept apart. It builds the age-length key and adds nothing to the catch.",
        _SPECIES,
        Column("length", "length", "Total length.", required=True),
        _required(_AGE),
        _SEX,
        Column("count", "count", "How many fish the row stands for. Blank is 1.", default=1),
        _DATE,
        *_AGE_DETAILS,
        *_READINGS,
        _STRUCTURE,
        _CLASS_WIDTH,
    ),
    "lifts": (
        "One row for each net lift or electrofishing run, empty ones too.",
        Column("lift", "text", "The lift, as named in the fish table.", required=True),
        _DATE,
        _GEAR,
        Column("effort", "amount", "The lift's effort.", required=True),
        *_LIFT_DETAILS,
        *_POSITION,
    ),
    "tag_returns": (
        "One row for each report of a tag.",
        Column("tag", "text", "The tag's number.", required=True),
        replace(_DATE, note="When the fish was caught."),
        Column("fate", "code", "harvested or released.", required=True),
        Column("reported_by", "code", "angler or clerk. Blank is angler."),
        Column("location", "text", "Where the fish was caught, named like the sections."),
        *_POSITION,
    ),
    "creel_periods": (
        "The periods of an angler survey.",
        Column("start", "date", "The first day.", required=True),
        Column("end", "date", "The last day.", required=True),
        Column("hours_per_day", "hours", "The hours of a day that the counts sample.", required=True),
    ),
    "creel_counts": (
        "Instantaneous counts. A count of zero is data.",
        _required(_DATE),
        _MODE,
        Column("count", "count", "Boats, occupied shanties, or anglers on shore or open ice.", required=True),
    ),
    "creel_interviews": (
        "One row for each angler and species. An angler with no catch has one row with no species.",
        _required(_DATE),
        _MODE,
        Column("interview", "text", "Names the angler. Blank makes each row an angler."),
        Column("party", "text", "Names the party. Blank makes each angler a party."),
        Column("party_size", "count", "Anglers in the party, on one of its rows."),
        Column("hours", "amount", "Hours fished.", required=True),
        Column("completed", "flag", "yes if the trip was over.", required=True),
        _SPECIES,
        Column("harvested", "count", "Fish kept. Blank is 0.", default=0),
        Column("released", "count", "Fish released. Blank is 0.", default=0),
    ),
    "acoustic_cells": (
        "Cells exported from echo integration.",
        Column("segment", "text", "The stretch of transect, within its section.", required=True),
        Column("layer_top_m", "amount", "The depth of the layer's top, in metres.", default=0),
        Column("abc", "amount", "Area backscattering coefficient, m² per m².", required=True),
        Column("mean_ts_db", "decibels", "Mean target strength, in decibels."),
    ),
    "covariates": (
        "Yearly values, such as spring temperature, to set against year-class strength.",
        Column("year", "year", "The year the value belongs to.", required=True),
        Column("variable", "text", "What was measured.", required=True),
        _VALUE,
    ),
    "descriptions": (
        "What describes a survey, such as its county or lake type. It is kept from the columns of other tables.",
        Column("name", "text", "What is described: the column's header.", required=True),
        Column("value", "text", "Its value for this lake and year.", required=True),
    ),
    "doubts": (
        "Questions that reading raised, and their answers. fishstats writes this table itself.",
        _SPECIES,
        Column("topic", "text", "column, or a question about the sampling, such as aged_sample.", required=True),
        Column("column", "text", "The header in doubt."),
        Column("question", "text", "The question, with its evidence.", required=True),
        Column("reason", "text", "The same in a few words."),
        Column("choices", "text", "The possible answers, with a bar between."),
        Column("touches", "text", "The kinds of number that it touches, with a bar between. Blank is all."),
        Column("origin", "text", "The file and sheet."),
        Column("answer", "text", "One of the choices. Blank while the question is open."),
    ),
}

_SUMMARIES: dict[str, _Definition] = {
    "lakes": (
        "Lakes and their sections.",
        Column("county", "text", "The county."),
        Column("area", "area", "Surface area."),
    ),
    "length_frequency": (
        "Fish counted by length class.",
        _SPECIES,
        _SEX_OR_ALL,
        Column("length", "length", "The class's lower edge.", required=True),
        _COUNT,
        replace(_CLASS_WIDTH, note="The width of the class. If missing, taken from the spacing of the classes."),
        _LENGTH_TYPE,
    ),
    "catch_at_age": (
        "The whole catch by age, not the aged subsample. An absent age has no fish.",
        _SPECIES,
        _SEX_OR_ALL,
        _required(_AGE),
        _COUNT,
        Column("plus_group", "flag", "yes on a last row that holds all older fish too. It is left out of fits."),
    ),
    "length_at_age": (
        "Mean length at each age.",
        Column("month", "month", "The month of the sample, 1 to 12."),
        _SPECIES,
        _SEX_OR_ALL,
        _required(_AGE),
        _required(_MEAN_LENGTH),
        Column("sd", "length", "The standard deviation of length."),
        Column("aged", "count", "The number of fish aged."),
        _STRUCTURE,
    ),
    "catch_summary": (
        "The catch by species. A row with no gear is the total over gears.",
        _SPECIES,
        _GEAR,
        Column("count", "count", "Total catch, recaptures included."),
        Column("cpue", "amount", "Fish per net night."),
        Column("min_length", "length", "The shortest fish."),
        Column("max_length", "length", "The longest fish."),
        _MEAN_LENGTH,
        Column("measured", "count", "The number measured."),
    ),
    "daily_marking": (
        "A multiple census of legal fish, day by day. It needs a date or a day.",
        _SPECIES,
        _DATE,
        Column("day", "amount", "The day's number, if there is no date."),
        Column("caught", "count", "All fish caught, recaptures included.", required=True),
        Column("recaptured", "count", "Marked fish among them. Blank is 0.", required=True, default=0),
        Column("marked", "count", "Fish newly marked and released. Blank is 0.", required=True, default=0),
        Column("removed", "count", "Marked fish known to have died. Blank is 0.", default=0),
    ),
    "mark_recapture": (
        "A single census of legal fish.",
        _SPECIES,
        Column("marked", "count", "Marked fish at large.", required=True),
        Column("examined", "count", "Fish in the recapture sample.", required=True),
        Column("recruited", "count", "Unmarked fish among them that grew to legal size since marking."),
        Column("recaptured", "count", "Fish among them with a tag or a clip.", required=True),
        Column("lost_tags", "count", "Recaptures with a clip and no tag."),
        Column("legal_in_spring", "count", "Legal fish caught during marking."),
        Column("sublegal_mature_in_spring", "count", "Mature sublegal fish caught during marking."),
        Column("unsurveyed_share", "fraction", "The share of tag returns from months with no angler survey."),
    ),
    "tag_summary": (
        "Tags put out, and returned within a year.",
        _SPECIES,
        _TAG_TYPE,
        Column("tagged", "count", "Tags placed.", required=True),
        Column("harvested", "count", "Sent in by anglers from fish kept.", required=True),
        Column("released", "count", "Sent in from fish released."),
        Column("unreported", "count", "Seen by the clerk on fish kept, and never sent in."),
        Column("tag_loss", "fraction", "The assumed share of tags lost in the year, where no lost tags are counted."),
    ),
    "tag_returns_by_month": (
        "Tag returns by calendar month.",
        _SPECIES,
        Column("month", "month", "1 to 12.", required=True),
        _COUNT,
    ),
    "movement": (
        "Where tagged fish were caught again.",
        _SPECIES,
        Column("tagged_in", "text", "Where they were tagged.", required=True),
        Column("recaptured_in", "text", "Where they were caught.", required=True),
        _COUNT,
    ),
    "creel_estimates": (
        "An angler survey's results. Totals are used as given, never added to their parts.",
        Column("season", "text", "Such as summer or winter. Blank is the whole year."),
        Column("period", "text", "Such as Jun. Blank is the season's total."),
        replace(_SPECIES, note="Blank, or All species, for the total."),
        replace(_QUANTITY, note="angler_hours, angler_trips, harvested or released."),
        replace(_VALUE, kind="amount"),
        Column("se", "amount", "One standard error."),
    ),
    "stocking": (
        "Fish stocked. A year that is not listed is unknown, not zero.",
        Column("year", "year", "The year of stocking.", required=True),
        _SPECIES,
        _COUNT,
        Column("stage", "text", "Such as fry or fingerling."),
    ),
    "published": (
        "Printed figures, to set beside the computed ones, or to stand in where there are no inputs.",
        replace(_SPECIES, note="Blank for all species."),
        _SEX_OR_ALL,
        _QUANTITY,
        Column("method", "text", "The method, spelled as in the estimates table."),
        Column("detail", "text", "An age, gear, guild or size class."),
        _VALUE,
        Column("lower", "number", "The lower limit."),
        Column("upper", "number", "The upper limit."),
        Column("decimals", "amount", "How many decimals were printed."),
        Column("units", "text", "in (inches, per acre) or mm (millimetres, per hectare). Blank is in."),
        Column("note", "text", "Why the figure differs from the computed one, where that is known."),
    ),
    "program_norms": (
        "Figures over many lakes, in inches and per acre, drawn behind comparisons.",
        _SPECIES,
        _QUANTITY,
        Column("statistic", "text", "mean, median, min or max.", required=True),
        _VALUE,
        Column("lakes", "count", "How many lakes it covers."),
    ),
}

_DECISIONS: dict[str, _Definition] = {
    "catch_curve_choices": (
        "The ages of each catch curve.",
        _SPECIES,
        replace(_SEX, note="male, female or all. Blank is all."),
        Column("first_age", "age", "The first age fitted.", required=True),
        Column("last_age", "age", "The last age fitted. Blank is the oldest."),
        Column("excluded_ages", "ages", "Ages left out, with spaces between."),
        Column("zeros", "code", "drop leaves empty ages out of a regression; plus_one fits ln(n + 1). Blank is drop."),
    ),
    "size_limits": (
        "Minimum size limits.",
        _required(_SPECIES),
        Column("length", "length", "The shortest legal fish.", required=True),
    ),
    "state_average_lengths": (
        "A growth standard. For its species, it replaces Michigan's.",
        _required(_SPECIES),
        replace(_STRUCTURE, note="scale, spine or fin ray. Blank is both standards."),
        Column("months", "text", "The months it holds for, such as 1-5. Blank is all year."),
        _required(_AGE),
        _required(_MEAN_LENGTH),
    ),
    "guilds": (
        "Feeding guilds, where they differ from Michigan's.",
        _required(_SPECIES),
        Column("guild", "text", "piscivore, planktivore-insectivore, benthivore or unassigned.", required=True),
    ),
    "size_classes": (
        "The lengths that PSD uses. For its species, a row replaces the published ones.",
        _required(_SPECIES),
        Column("stock_length", "length", "The shortest stock fish.", required=True),
        Column("quality_length", "length", "The shortest quality fish.", required=True),
        Column("preferred_length", "length", "The shortest preferred fish."),
        Column("memorable_length", "length", "The shortest memorable fish."),
        Column("trophy_length", "length", "The shortest trophy fish."),
    ),
    "standard_weights": (
        "log10 weight = intercept + slope × log10 length + quadratic × (log10 length)². It replaces the published one.",
        _required(_SPECIES),
        Column("intercept", "number", "The intercept.", required=True),
        Column("slope", "number", "The slope.", required=True),
        Column("quadratic", "number", "Blank is 0."),
        Column("units", "text", "Of the equation: mm (grams and millimetres) or in (pounds and inches). Blank is mm."),
        Column("min_length", "length", "The shortest fish that it holds for."),
        Column("max_length", "length", "The longest fish that it holds for."),
        _LENGTH_TYPE,
        Column("percentile", "amount", "Of the populations' weights that it stands for. Blank is 75."),
    ),
    "report_parts": (
        "What the user has chosen and written for a survey's report.",
        Column(
            "part", "text", "title, author, species, left_out, or the section that a paragraph opens.", required=True
        ),
        Column("item", "count", "Which paragraph, species or section. Rows with one number are joined.", required=True),
        Column("words", "text", "Up to 2,000 characters."),
    ),
    "file_answers": (
        "How files were explained, to offer for later ones with the same headers. fishstats writes this table itself.",
        Column("headers", "text", "A fingerprint of a sheet's headers.", required=True),
        Column("origin", "text", "The file that was explained."),
        Column("topic", "text", "column, a sampling question, or another such as length_unit.", required=True),
        Column("column", "text", "The header or code that the answer is about."),
        Column("answer", "text", "The answer.", required=True),
    ),
    "settings": (
        "Settings, for everything or for one lake, year or species.",
        _SPECIES,
        Column("name", "text", "The setting.", required=True),
        Column("value", "text", "Its value.", required=True),
    ),
}

TABLES = {
    name: Table(name, group, purpose, tuple(columns))
    for group, tables in (("records", _RECORDS), ("summary", _SUMMARIES), ("decision", _DECISIONS))
    for name, (purpose, *columns) in tables.items()
}
DECISIONS = tuple(_DECISIONS)
# Tables of the catch itself. They name a lake; the others, if they name none, join the lake that these name.
CATCHES = ("fish", "length_frequency", "catch_at_age")
# In these the year is that of an event, not of a survey.
HISTORIES = ("stocking", "covariates")
