"""What the release that wrote format version 1 can read back. This is a record of the past: never add to it."""

import re

import pandas as pd

_SHARED = "lake year section source"
_COLUMNS = {
    "fish": (
        "species length weight sex age count date gear lift recapture tag tag_type clipped sample latitude longitude "
        "age_1 age_2 age_3 structure class_width length_type effort effort_unit fished_well length_unit weight_unit "
        "unread_date"
    ),
    "aged_fish": ("species length age sex count date age_1 age_2 age_3 structure class_width length_unit unread_date"),
    "lifts": ("lift date gear effort effort_unit fished_well latitude longitude unread_date"),
    "tag_returns": ("tag date fate reported_by location latitude longitude unread_date"),
    "creel_periods": ("start end hours_per_day unread_date"),
    "creel_counts": ("date mode count unread_date"),
    "creel_interviews": ("date mode interview party party_size hours completed species harvested released unread_date"),
    "acoustic_cells": ("segment layer_top_m abc mean_ts_db"),
    "covariates": ("variable value"),
    "lakes": ("county area area_unit"),
    "length_frequency": ("species sex length count class_width length_type length_unit"),
    "catch_at_age": ("species sex age count plus_group"),
    "length_at_age": ("month species sex age mean_length sd aged structure length_unit"),
    "catch_summary": ("species gear count cpue min_length max_length mean_length measured length_unit"),
    "daily_marking": ("species date day caught recaptured marked removed unread_date"),
    "mark_recapture": (
        "species marked examined recruited recaptured lost_tags legal_in_spring sublegal_mature_in_spring "
        "unsurveyed_share"
    ),
    "tag_summary": ("species tag_type tagged harvested released unreported tag_loss"),
    "tag_returns_by_month": ("species month count"),
    "movement": ("species tagged_in recaptured_in count"),
    "creel_estimates": ("season period species quantity value se"),
    "stocking": ("species count stage"),
    "published": ("species sex quantity method detail value lower upper decimals units note"),
    "program_norms": ("species quantity statistic value lakes"),
    "catch_curve_choices": ("species sex first_age last_age excluded_ages zeros"),
    "size_limits": ("species length length_unit"),
    "state_average_lengths": ("species structure months age mean_length length_unit"),
    "guilds": ("species guild"),
    "settings": ("species name value"),
}
_VALUES = {
    "length_unit": ("in", "mm", "cm"),
    "weight_unit": ("g", "kg", "lb", "oz"),
    "area_unit": ("acres", "ha"),
    "fate": ("harvested", "released"),
    "length_type": ("total", "fork", "standard"),
    "mode": ("boat", "shore", "open_ice", "shanty"),
    "reported_by": ("angler", "clerk"),
    "sample": ("marking", "recapture"),
    "sex": ("male", "female", "all"),
    "structure": ("scale", "spine", "fin ray", "otolith", "cleithrum"),
    "tag_type": ("reward", "nonreward"),
    "zeros": ("drop", "plus_one"),
}
_SETTINGS = {  # with the values of those that are a choice
    "units": ("in", "mm"),
    "method": ("regression", "weighted_regression", "chapman_robson", "negative_binomial"),
    **dict.fromkeys(("gears", "first_date", "last_date", "key_width_mm", "tag_loss", "reporting_rate", "holidays"), ()),
}
_UNIT_ENDING = re.compile(r"_(in|mm|cm|g|kg|lb|oz|acres|ha)$")


def holds(name: str, table: pd.DataFrame) -> bool:
    """Whether version 1 has this table, every column of it as it is written, and every code and setting in it."""
    columns = f"{_SHARED} {_COLUMNS.get(name)}".split()
    return (
        name in _COLUMNS
        and all(header in columns or _UNIT_ENDING.sub("", header) in columns for header in table.columns)
        and all(table[column].isin(("", *_VALUES[column])).all() for column in _VALUES if column in table)
        and (name != "settings" or all(map(_holds_setting, table["name"], table["value"])))
    )


def _holds_setting(name: str, value: str) -> bool:
    return name in _SETTINGS and (not _SETTINGS[name] or re.sub("[ -]", "_", value.casefold()) in _SETTINGS[name])
