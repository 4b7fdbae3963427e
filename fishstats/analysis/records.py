"""Fish records made ready: joined to their lifts, recaptures found, and narrowed to the sample for sizes and ages."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from fishstats.analysis.subjects import LakeYear, Sample, in_place, remembered
from fishstats.methods.estimate import Flags, Floats
from fishstats.methods.reader_agreement import final_ages
from fishstats.survey.survey import at_rows, coded, conform, stack, texts
from fishstats.survey.units import unit_factors

READERS = ["age_1", "age_2", "age_3"]
DATES_IN_DOUBT = (
    "The order of day and month in the dates is in doubt. Settle it on the Your data page, or with --date-order."
)
_LIFT_KEYS = ("date", "unread_date", "gear", "section")
_ONE_SEASON = np.timedelta64(100, "D")


@remembered
def lifts_and_rows(lake_year: LakeYear) -> tuple[pd.DataFrame, np.ndarray]:
    """Every lift once, and each fish row's position among them (-1 for none)."""
    fish, listed = lake_year.table("fish"), lake_year.table("lifts")
    position = _listed_position(fish, listed)
    unlisted = (position < 0) & ((fish["lift"] != "") | fish["effort"].notna()).to_numpy()
    unlisted &= (fish["sample"] != "recapture").to_numpy()
    if not unlisted.any():
        return listed, position
    # Net numbers repeat from day to day, so a lift is a net on a date.
    details = ["effort", "effort_unit", "fished_well", "latitude", "longitude"]
    rows = fish.loc[unlisted, ["lift", *_LIFT_KEYS, *details]]
    rows["unnamed"] = rows["effort"].where(rows["lift"] == "")  # only their efforts tell lifts with no name apart
    grouped = rows.groupby(["lift", "unnamed", *_LIFT_KEYS], dropna=False, sort=False)
    position[unlisted] = len(listed) + grouped.ngroup().to_numpy()
    return stack("lifts", (listed, conform("lifts", grouped.first().reset_index()))), position


def _listed_position(fish: pd.DataFrame, listed: pd.DataFrame) -> np.ndarray:
    if not len(listed) or not len(fish):
        return np.full(len(fish), -1)
    keys = ["lift"]
    for key in _LIFT_KEYS:
        if listed.duplicated(keys).any() and listed[key].nunique() > 1 and _is_filled(fish[key]):
            keys.append(key)
    numbered = listed[keys].assign(position=np.arange(len(listed))).drop_duplicates(keys)
    position = np.array(fish[keys].merge(numbered, how="left", on=keys)["position"].fillna(-1), dtype=int)
    for key in ("gear", "date"):
        # The tables may word these differently (set date or lift date), but where some of a lift's fish agree with
        # it, the others are from another lift of the same name.
        own, theirs = fish[key].to_numpy(), listed[key].to_numpy()[position]
        given = (position >= 0) & (fish[key].notna() if key == "date" else fish[key] != "").to_numpy()
        position[given & (own != theirs) & np.isin(position, position[given & (own == theirs)])] = -1
    return position


def _is_filled(column: pd.Series) -> bool:
    return bool(texts(column)) if column.dtype == "category" else bool(column.notna().any())


@remembered
def fish_records(lake_year: LakeYear) -> pd.DataFrame:
    """The fish table with gaps filled from lifts, final ages, and the columns `lift_row`, `marking` and `again`."""
    fish = lake_year.table("fish")
    lifts, position = lifts_and_rows(lake_year)
    filled = {
        name: _from_lifts(fish[name], lifts[name], position)
        for name in (*_LIFT_KEYS, "latitude", "longitude")
        if lake_year.has("lifts")
    }
    columns = {name: column.array for name, column in fish.items()} | filled
    columns |= {"age": _ages(fish), "lift_row": position, "marking": np.asarray(fish["sample"].array != "recapture")}
    flagged = fish["recapture"].to_numpy()
    repeated = repeated_tags(pd.DataFrame({name: columns[name] for name in ("tag", "date")}, copy=False))
    return pd.DataFrame(columns | {"again": (flagged == 1) | (repeated & np.isnan(flagged))}, copy=False)


def _from_lifts(own: pd.Series, of_lifts: pd.Series, position: np.ndarray) -> object:
    if own.dtype != "category":
        return np.where(own.isna() & (position >= 0), of_lifts.to_numpy()[position], own.to_numpy())
    borrowed = of_lifts.cat.codes.to_numpy(np.int32)[position] + len(own.cat.categories)
    codes = np.where((own == "") & (position >= 0), borrowed, own.cat.codes.to_numpy(np.int32))
    return coded([*own.cat.categories, *of_lifts.cat.categories], codes)


def _ages(fish: pd.DataFrame) -> Floats:
    given: Floats = fish["age"].to_numpy()
    if fish["age_1"].isna().all():
        return given
    agreed = final_ages(*(fish[reader].to_numpy() for reader in READERS))
    # Where a species had only one reader, there is nobody to agree with.
    one_reader = ~fish["species"].isin(fish.loc[fish["age_2"].notna(), "species"].unique()).to_numpy()
    return np.where(np.isnan(given), np.where(one_reader, fish["age_1"], agreed), given)


def repeated_tags(fish: pd.DataFrame) -> Flags:
    """Rows whose tag was already seen on an earlier date, or an earlier row."""
    tagged = np.flatnonzero(fish["tag"] != "")
    order = tagged[np.argsort(fish["date"].to_numpy()[tagged], kind="stable")]
    repeated = np.zeros(len(fish), bool)
    repeated[order] = pd.Index(fish["tag"].array.codes[order]).duplicated()
    return repeated


@dataclass(frozen=True, eq=False)
class Selected:
    """Some rows of a table of fish, read a column at a time so that a large table is never copied."""

    table: pd.DataFrame
    positions: np.ndarray
    cautions: tuple[str, ...] = ()
    _columns: dict[str, np.ndarray] = field(default_factory=dict)
    _sexes: dict[str, "Selected"] = field(default_factory=dict)

    def __getitem__(self, column: str) -> np.ndarray:
        if column not in self._columns:
            self._columns[column] = at_rows(self.table[column].to_numpy(), self.positions)
        return self._columns[column]

    def keep(self, wanted: Flags) -> "Selected":
        return Selected(self.table, self.positions.compress(wanted), self.cautions)

    def of_sex(self, sex: str) -> "Selected":
        if sex != "all" and sex not in self._sexes:
            self._sexes[sex] = self.keep(self.where("sex", sex))
        return self._sexes.get(sex, self)

    def where(self, column: str, text: str) -> Flags:
        return np.asarray(self.table[column].array == text).take(self.positions)

    def texts(self, column: str) -> list[str]:
        """The distinct values of a text column, blank aside, sorted."""
        values = self.table[column].array
        rows = self.positions if len(values.categories) > 1 else self.positions[:1]
        return sorted(filter(None, values.categories[pd.unique(values.codes.take(rows))]))

    def metric(self, column: str, kind: str = "length") -> Floats:
        return np.asarray(self[column] * unit_factors(self.table, kind, self.positions))

    def midpoints(self) -> Floats:
        """Millimetres: a measured length, or the middle of a class."""
        return self.metric("length") + np.nan_to_num(self.metric("class_width")) / 2


@remembered
def first_captures(sample: Sample) -> Selected:
    """First captures in the marking sample, narrowed by the saved gears and dates."""
    fish = fish_records(sample.lake_year)
    wanted = in_place(fish, sample.species, sample.section) & fish["marking"].to_numpy() & ~fish["again"].to_numpy()
    wanted &= fish["count"].to_numpy() > 0
    narrowed, reason = passes_filter(sample, fish, wanted)
    positions = np.flatnonzero(narrowed)
    return Selected(fish, positions, (reason,) if reason else _mixing(Selected(fish, positions)))


def passes_filter(sample: Sample, fish: pd.DataFrame, wanted: Flags) -> tuple[Flags, str]:
    """The wanted rows that the saved filter keeps, and the reason if it keeps none."""
    gears, first, last, _ = sample.filter
    if (first or last) and (fish["unread_date"] != "")[wanted].any():
        return np.zeros(len(fish), bool), DATES_IN_DOUBT
    kept = wanted & fish["gear"].isin(gears).to_numpy() if gears else wanted.copy()
    if first:
        kept &= fish["date"].to_numpy() >= np.datetime64(first)
    if last:
        kept &= fish["date"].to_numpy() <= np.datetime64(last)
    return kept, "No fish are in the chosen gears and dates. Widen them." if wanted.any() and not kept.any() else ""


def _mixing(fish: Selected) -> tuple[str, ...]:
    gears = fish.texts("gear")
    mixed = f"The sample mixes gears ({', '.join(gears[:5])}), which catch different sizes of fish."
    return (
        ((mixed,) if len(gears) > 1 else ()) + _mixing_seasons(fish) + length_type_cautions(fish.texts("length_type"))
    )


def _mixing_seasons(fish: Selected) -> tuple[str, ...]:
    dates = fish["date"][~np.isnat(fish["date"])]
    mixed = dates.size and dates.max() - dates.min() > _ONE_SEASON
    return ("The sample mixes seasons, between which fish grow. Narrow it by date.",) if mixed else ()


@remembered
def sexed_only_if_aged(sample: Sample) -> bool:
    """Whether sex was recorded for the aged subsample alone, so that the fish of one sex are not its catch."""
    fish = first_captures(sample)
    unaged = fish.keep(np.isnan(fish["age"]) & ~np.isnan(fish["length"]))
    sexed = ~np.isnan(fish["length"]) & ~fish.where("sex", "")
    return bool(sexed.any() and not unaged.texts("sex") and (unaged.midpoints() >= fish.midpoints()[sexed].min()).any())


def length_type_cautions(types: Iterable[str]) -> tuple[str, ...]:
    other = sorted(set(types) - {"total", ""})
    return (
        (f"These are {other[0]} lengths, shorter than the total lengths that limits and standards use.",)
        if other
        else ()
    )


@remembered
def aged_apart(sample: Sample) -> Selected:
    """The species' rows of `aged_fish`. Where they name no section, every section shares them."""
    table = sample.lake_year.table("aged_fish")
    if not sample.has("aged_fish"):
        return Selected(table, np.array([], int), ())
    lake_wide = bool(sample.section) and not texts(table["section"])
    positions = np.flatnonzero(in_place(table, sample.species, "" if lake_wide else sample.section))
    cautions = ("The aged fish are from the whole lake, not this section alone.",) if lake_wide else ()
    dates, (_, first, last, _) = table["date"].to_numpy()[positions], sample.filter
    positions = positions[~(dates < np.datetime64(first or "NaT")) & ~(dates > np.datetime64(last or "NaT"))]
    return Selected(table.assign(age=_ages(table)), positions, cautions + _mixing_seasons(Selected(table, positions)))


@remembered
def gears_and_dates(lake_year: LakeYear) -> tuple[list[str], pd.Timestamp | None, pd.Timestamp | None]:
    """What there is to filter on: the marking sample's gears, and its first and last date."""
    fish = fish_records(lake_year)
    dates = fish.loc[fish["marking"], "date"].dropna()
    gears = sorted(texts(fish.loc[fish["marking"], "gear"]))
    return (gears, dates.min(), dates.max()) if len(dates) else (gears, None, None)
