"""A whole simulated survey, as ordinary field tables, beside the truth that it was drawn from."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishstats.simulation import fishery, netting
from fishstats.simulation.population import SIZE_LIMIT, SOURCE, Population
from fishstats.survey.examples import SIMULATED_LAKE
from fishstats.survey.survey import Survey
from fishstats.survey.units import HECTARES

NAME = SIMULATED_LAKE
_WALLEYES = 30_000
_EXPLOITATION = 0.18
_BASINS = {"North basin": (1800.0, 600.0), "South basin": (700.0, 1500.0)}  # acres, and fish per hectare
_LAYERS = {0.0: 0.5, 10.0: 0.35, 20.0: 0.15}  # each one's share of the fish
_SEGMENTS = 20


@dataclass(frozen=True, eq=False)
class SimulatedLake:
    survey: Survey
    truth: dict[str, float]  # by quantity, in inches and per acre


def simulate_lake(random_state: int = 1, population: Population | None = None) -> SimulatedLake:
    random, population = np.random.default_rng(random_state), population or Population()
    fish, lifts, days = (
        netting.stock_lake(population, random, _WALLEYES),
        netting.set_nets(random),
        fishery.fishing_days(),
    )
    captures = netting.net_walleyes(fish, population, lifts, random)
    tagged = np.isin(np.arange(fish.age.size), captures["who"]) & fish.legal
    taken, hours = fishery.harvest(fish, tagged, _EXPLOITATION, days, random), float(days["hours"].sum())
    tables = {
        "fish": pd.concat([captures, netting.other_catches(lifts, random), taken.examined], ignore_index=True),
        "lifts": lifts,
        "tag_returns": taken.returns,
        **fishery.survey_anglers(days, taken.total / hours, random),
        "acoustic_cells": _acoustic_cells(random),
        "lakes": pd.DataFrame({"section": list(_BASINS), "area_acres": [acres for acres, _ in _BASINS.values()]}),
        "size_limits": pd.DataFrame({"species": ["Walleye"], "length_in": [SIZE_LIMIT]}),
        # Sizes and ages come from the spring nets alone, not from the fall's young.
        "settings": pd.DataFrame({"name": ["gears"], "value": [netting.NET]}),
    }
    labelled = {name: table.assign(lake=NAME, year=netting.YEAR, source=SOURCE) for name, table in tables.items()}
    acres, per_hectare = np.array(list(_BASINS.values())).T
    truth = {
        "z": population.z,
        "legal_abundance": fish.legal.sum(),
        "adult_abundance": (fish.legal | fish.mature).sum(),
        "exploitation": taken.of_spring_legal / fish.legal.sum(),
        "angler_hours": hours,
        "harvested": taken.total,
        "hydroacoustic_density": np.average(per_hectare, weights=acres) * HECTARES["acres"],
    }
    return SimulatedLake(Survey(labelled), {name: float(value) for name, value in truth.items()})


def _acoustic_cells(random: np.random.Generator) -> pd.DataFrame:
    rows = []
    for basin, (_, per_hectare) in _BASINS.items():
        for segment, patchiness in enumerate(random.gamma(4, 1 / 4, _SEGMENTS), start=1):
            for top, share in _LAYERS.items():
                decibels = round(random.normal(-48, 3), 1)
                backscatter = per_hectare * patchiness * share * 10 ** (decibels / 10) / 1e4
                rows.append((basin, str(segment), top, float(f"{backscatter:.4g}"), decibels))
    return pd.DataFrame(rows, columns=["section", "segment", "layer_top_m", "abc", "mean_ts_db"])
