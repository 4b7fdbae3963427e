"""A spring netting survey with tagging, and a fall electrofishing run, on a lake of individual fish."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishstats.methods.estimate import Floats
from fishstats.methods.reader_agreement import final_ages
from fishstats.simulation import population as walleye
from fishstats.simulation.population import Population

YEAR = 2024
NET, SHOCKING = "fyke net", "electrofishing"
NET_DAYS, NETS = 14, 10
YOUNG_PER_MILE = 12.0
# Fish per net night, mean length and its SD.
OTHER_SPECIES = {"Yellow perch": (5.0, 7.5, 1.4), "White sucker": (3.0, 17.0, 2.0), "Rock bass": (1.5, 7.2, 1.2)}
_DAILY_CHANCE = 0.016  # that a fully vulnerable fish is netted
_AGED_PER_INCH = 15
_MISREAD = 0.08


@dataclass(frozen=True, eq=False)
class Walleyes:
    """Every walleye in the lake in spring."""

    age: Floats
    is_male: np.ndarray
    size: Floats

    def length(self, years_later: Floats | float = 0.0) -> Floats:
        return np.round(walleye.length_of(self.age + years_later, self.is_male, self.size), 1)

    @property
    def legal(self) -> np.ndarray:
        return self.length() >= walleye.SIZE_LIMIT

    @property
    def mature(self) -> np.ndarray:
        return self.age >= np.where(self.is_male, 3, 4)


def stock_lake(population: Population, random: np.random.Generator, number: int) -> Walleyes:
    age = random.choice(np.arange(walleye.OLDEST + 1.0), number, p=population.age_shares(random)[0])
    return Walleyes(age, random.random(number) < 0.5, random.normal(1, walleye.LENGTH_CV, number))


def set_nets(random: np.random.Generator) -> pd.DataFrame:
    """Every lift, spring's first."""
    day, net = np.divmod(np.arange(NET_DAYS * NETS), NETS)
    spring = pd.DataFrame(
        {
            "lift": [f"D{d + 1}-N{n + 1}" for d, n in zip(day, net, strict=True)],
            "date": pd.Timestamp(YEAR, 4, 15) + pd.to_timedelta(day, "D"),
            "gear": NET,
            "effort": 1.0,
            "effort_unit": "net nights",
            "fished_well": (random.random(day.size) > 0.04).astype(float),
            "latitude": np.round(45 + 0.02 * np.sin(2 * np.pi * net / NETS), 5),
            "longitude": np.round(-85 + 0.025 * np.cos(2 * np.pi * net / NETS), 5),
        }
    )
    runs = {"lift": [f"E{run}" for run in range(1, 9)], "effort": random.choice([1.0, 1.5, 2.0], 8)}
    fall = pd.DataFrame(runs).assign(
        date=pd.Timestamp(YEAR, 9, 24), gear=SHOCKING, effort_unit="miles", fished_well=1.0
    )
    return pd.concat([spring, fall], ignore_index=True)


def net_walleyes(
    fish: Walleyes, population: Population, lifts: pd.DataFrame, random: np.random.Generator
) -> pd.DataFrame:
    """Each capture, with the fish's position in `fish` as `who`. Legal fish are tagged, and adults clipped."""
    chance = _DAILY_CHANCE * np.where(fish.legal | fish.mature, 1, population.selectivity(fish.age))
    day, who = np.nonzero(random.random((NET_DAYS, fish.age.size)) < chance)
    yields = np.where(lifts["fished_well"][: NET_DAYS * NETS], 1, 0.1) * random.gamma(4, size=NET_DAYS * NETS)
    ends = np.cumsum(yields.reshape(NET_DAYS, NETS), axis=1)
    net = (random.random(day.size)[:, None] * ends[day, -1:] > ends[day]).sum(axis=1)
    legal, adult, length = fish.legal[who], (fish.legal | fish.mature)[who], fish.length()[who]
    again = pd.Series(who).duplicated().to_numpy() & adult
    captures = {
        "who": who,
        "species": "Walleye",
        "lift": lifts["lift"].to_numpy()[day * NETS + net],
        "length_in": length,
        "weight_g": np.round(0.93 * 10**-5.453 * (25.4 * length) ** 3.18 * random.lognormal(0, 0.07, who.size)),
        "sex": np.where(fish.mature[who], np.where(fish.is_male[who], "male", "female"), ""),
        "recapture": again.astype(float),
        "tag": np.where(legal, tag_numbers(who), ""),
        "tag_type": np.where(legal, np.where(has_reward(who), "reward", "nonreward"), ""),
        "clipped": adult.astype(float),
    }
    group = np.where(again, -1, np.floor(length) * 3 + fish.mature[who] * (1 + fish.is_male[who]))
    return pd.DataFrame(
        captures | _readings(fish.age[who], walleye.first_of_each(group, _AGED_PER_INCH) & ~again, random)
    )


def tag_numbers(who: np.ndarray) -> np.ndarray:
    return np.char.add("T", np.char.zfill(who.astype(str), 5)) if who.size else np.array([], str)


def has_reward(who: np.ndarray) -> np.ndarray:
    return np.asarray(who % 2 == 0)


def _readings(age: Floats, sampled: np.ndarray, random: np.random.Generator) -> dict[str, object]:
    first, second, third = (np.where(sampled, walleye.misread(age, _MISREAD, random), np.nan) for _ in range(3))
    third[first == second] = np.nan
    readings = {"age": final_ages(first, second, third), "age_1": first, "age_2": second, "age_3": third}
    return {**readings, "structure": np.where(sampled, "spine", "")}


def other_catches(lifts: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Other species in the nets, and age-0 walleye in the fall."""
    nets, runs = lifts[lifts["gear"] == NET], lifts[lifts["gear"] == SHOCKING]
    catches = []
    for species, (rate, mean, deviation) in OTHER_SPECIES.items():
        expected = rate * random.gamma(2, 0.5, len(nets)) * np.where(nets["fished_well"], 1, 0.1)
        lift = np.repeat(nets["lift"].to_numpy(), random.poisson(expected))
        catches.append({"species": species, "lift": lift, "length_in": random.normal(mean, deviation, lift.size)})
    lift = np.repeat(runs["lift"].to_numpy(), random.poisson(YOUNG_PER_MILE * runs["effort"]))
    length = np.round(random.normal(5.8, 0.6, lift.size), 1)
    age = np.where(walleye.first_of_each(np.floor(length), 10), 0, np.nan)
    catches.append({"species": "Walleye", "lift": lift, "length_in": length, "age": age})
    table = pd.concat(map(pd.DataFrame, catches), ignore_index=True)
    return table.assign(length_in=table["length_in"].clip(lower=2).round(1))
