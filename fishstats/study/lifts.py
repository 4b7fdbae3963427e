"""Each net lift or electrofishing run once, and the fish that belong to it."""

import numpy as np
import pandas as pd

from fishstats.study.lake_year import LakeYear
from fishstats.study.memory import remembered
from fishstats.study.table_rows import Rows
from fishstats.survey.survey import combinations

LIFT_KEYS = ("date", "unread_date", "gear", "section")
_DETAILS = ("effort", "effort_unit", "fished_well", "latitude", "longitude")


@remembered
def lifts_and_rows(lake_year: LakeYear) -> tuple[Rows, np.ndarray]:
    """Every lift, and each fish row's position among them (-1 for none)."""
    fish, listed = lake_year.rows("fish"), lake_year.rows("lifts")
    position = _listed_position(fish, listed)
    if fish.filled.isdisjoint(("lift", "effort")):
        return listed, position
    unlisted = (position < 0) & (fish.given("lift") | fish.given("effort")) & ~fish.where("sample", "recapture")
    if not unlisted.any():
        return listed, position
    # Net numbers repeat from day to day, so a lift is a net on a date. Only their efforts tell unnamed lifts apart.
    rows = fish.keep(unlisted)
    unnamed = np.where(rows.given("lift"), np.nan, rows["effort"])
    lift = combinations(unnamed, *(rows.coded(name) for name in ("lift", *LIFT_KEYS) if name in rows.filled))
    position[unlisted] = len(listed) + lift
    columns = {name: np.append(listed[name], _first(rows, name, lift)) for name in (*LIFT_KEYS, *_DETAILS)}
    return listed.having(**columns), position


def _first(rows: Rows, column: str, lift: np.ndarray) -> np.ndarray:
    """Each lift's first value that is not blank."""
    order = np.argsort(2 * lift + ~rows.given(column), kind="stable")
    return np.asarray(rows[column][order[np.searchsorted(lift[order], np.arange(lift.max() + 1))]])


def _listed_position(fish: Rows, listed: Rows) -> np.ndarray:
    if not len(listed) or not len(fish):
        return np.full(len(fish), -1)
    lift = combinations(np.append(listed["lift"], fish["lift"]))
    for key in LIFT_KEYS:
        repeats = np.unique(lift[: len(listed)]).size < len(listed)
        if repeats and pd.Series(listed[key]).nunique() > 1 and fish.given(key).any():
            lift = combinations(lift, np.append(listed[key], fish[key]))
    first = np.unique(lift, return_index=True)[1][lift[len(listed) :]]
    position = np.where(first < len(listed), first, -1)
    for key in ("gear", "date"):
        # The tables may word these differently (set date or lift date), but where some of a lift's fish agree with
        # it, the others are from another lift of the same name.
        given, agrees = (position >= 0) & fish.given(key), fish[key] == listed[key][position]
        position[given & ~agrees & np.isin(position, position[given & agrees])] = -1
    return position
