"""Censuses, tag returns, angler surveys and acoustic density."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.trials.catch_curves import Design, fitted
from benchmarks.trials.scoring import Results, Score, score
from fishstats import Estimate, chapman_petersen, schumacher_eschmeyer
from fishstats.methods import exploitation as rates
from fishstats.methods import variance
from fishstats.methods.estimate import proportion
from fishstats.methods.exploitation import Tags

_FISH = 10_000
_TAKEN, _LET_GO, _TAG_LOSS, _REPORTED = 0.2, 0.04, 0.08, 0.85
_KEPT_PER_HOUR, _RELEASED_PER_HOUR, _DAY_HOURS, _PARTY, _TRIP_HOURS = 0.15, 0.1, 14, 2, 4
_DAYS = pd.date_range("2024-06-01", "2024-07-31")
_BOATS = pd.Series(np.where(_DAYS.day_of_week >= 5, 20, 8), _DAYS)


def _single_census(random: np.random.Generator) -> Estimate:
    marked, examined = random.choice([500, 1000]), random.choice([200, 600])
    return chapman_petersen(marked, examined, random.hypergeometric(marked, _FISH - marked, examined))


def _multiple_census(random: np.random.Generator) -> Estimate:
    marked, days = 0, []
    for caught in random.poisson(150, random.choice([6, 10, 20])):
        again = int(random.hypergeometric(marked, _FISH - marked, caught))
        days.append((caught, again, marked))
        marked += caught - again
    return schumacher_eschmeyer(*np.array(days).T)


def census_scores(lakes: int) -> Iterator[tuple[str, Score]]:
    random = np.random.default_rng(1)
    yield "Single census", score([_single_census(random) for _ in range(lakes)], _FISH)
    yield "Multiple census", score([_multiple_census(random) for _ in range(lakes)], _FISH)


def _returns(random: np.random.Generator, placed: int, reported: float) -> Tags:
    chances = np.array([_TAKEN, _LET_GO]) * (1 - _TAG_LOSS) * reported
    return Tags(placed, *random.multinomial(placed, [*chances, 1 - chances.sum()])[:2].tolist())


def tag_scores(lakes: int) -> Iterator[tuple[str, Score]]:
    random, z = np.random.default_rng(1), 0.6
    tags = [(_returns(random, placed, 1), _returns(random, 800, _REPORTED)) for placed in np.resize([80, 400], lakes)]
    losses = [proportion(lost, 60) for lost in random.binomial(60, _TAG_LOSS, lakes)]
    taken = [rates.tag_exploitation(*pair, loss) for pair, loss in zip(tags, losses, strict=True)]
    yield "Exploitation by tags", score(taken, _TAKEN)
    yield "Reporting rate", score([rates.reporting_rate(*pair) for pair in tags], _REPORTED)
    yield "Release rate", score([rates.release_rate(*pair) for pair in tags], _LET_GO / (_LET_GO + _TAKEN))
    yield "Tag loss", score(losses, _TAG_LOSS)
    parts = [rates.split_mortality(rate, fitted(Design(), "mixed_model", z, random).z) for rate in taken]
    fishing = _TAKEN * z / -math.expm1(-z)
    yield "Fishing mortality", score([part[0] for part in parts], fishing)
    yield "Natural mortality", score([part[1] for part in parts], z - fishing)


def _angler_survey(random: np.random.Generator) -> dict[str, pd.DataFrame]:
    """Six days of each kind a month. Days differ in how busy they are and how the fish bite, and parties in skill."""
    strata = _BOATS.groupby([_DAYS.month, _BOATS])
    dates = np.concatenate([random.choice(days.index, 6, replace=False) for _, days in strata])
    busy, bite = _BOATS[dates].to_numpy() * random.gamma(4, 1 / 4, dates.size), random.gamma(2, 1 / 2, dates.size)
    day = np.repeat(np.arange(dates.size), random.poisson(busy / 2))
    size, hours = random.integers(1, 2 * _PARTY, day.size), random.gamma(6, _TRIP_HOURS / 6, day.size)
    party = np.repeat(np.arange(day.size), size)
    luck = (hours * bite[day] * random.gamma(1, 1, day.size))[party]
    interviews = {
        "date": dates[day[party]],
        "party": party.astype(str),
        "interview": np.arange(party.size).astype(str),
        "party_size": size[party],
        "hours": hours[party],
        "harvested": random.poisson(_KEPT_PER_HOUR * luck),
        "released": random.poisson(_RELEASED_PER_HOUR * luck * random.gamma(2, 1 / 2, dates.size)[day[party]]),
    }
    months = {"start": _DAYS[_DAYS.is_month_start], "end": _DAYS[_DAYS.is_month_end], "hours_per_day": _DAY_HOURS}
    return {
        "creel_periods": pd.DataFrame(months),
        "creel_counts": pd.DataFrame({"date": dates, "mode": "boat", "count": random.poisson(busy)}),
        "creel_interviews": pd.DataFrame(interviews).assign(mode="boat", completed=1.0, species="Walleye"),
    }


def creel_scores(lakes: int) -> Iterator[tuple[str, Score]]:
    random, hours = np.random.default_rng(1), _BOATS.sum() * _DAY_HOURS * _PARTY
    found, catch_rate = Results([_angler_survey(random) for _ in range(lakes)]), _KEPT_PER_HOUR + _RELEASED_PER_HOUR
    yield "Angler hours", score(found.of("angler_hours", species=""), hours)
    yield "Angler trips", score(found.of("angler_trips", species=""), hours / _TRIP_HOURS)
    yield "Harvest", score(found.of("harvested"), hours * _KEPT_PER_HOUR)
    yield "Catch per hour", score(found.of("catch_per_hour"), catch_rate)
    yield "Share released", score(found.of("released_fraction"), _RELEASED_PER_HOUR / catch_rate)
    taken = [rates.harvest_exploitation(harvest, _single_census(random)) for harvest in found.of("harvested")]
    yield "Exploitation by harvest", score(taken, hours * _KEPT_PER_HOUR / _FISH)


def acoustic_scores(lakes: int) -> Iterator[tuple[str, Score]]:
    random = np.random.default_rng(1)
    for label, run in (("independent segments", 1), ("segments alike in threes", 3)):
        segments = (np.repeat(random.gamma(2, 50, 30 // run), run) for _ in range(lakes))
        yield f"Acoustic density, {label}", score([variance.mean(each).estimate() for each in segments], 100)
