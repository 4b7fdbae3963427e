"""One year class under a size limit, against hand arithmetic, the incomplete beta function and simulated fish."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import special

from fishstats import per_recruit
from fishstats.methods.per_recruit import FINE, YearClass, follow
from fishstats.simulation.year_class import live

PLAIN = {"l_infinity": 600, "k": 0.2, "t0": 0, "weight_slope": 3.2, "max_age": 20}
PLAIN |= {"natural_mortality": 0.2, "fishing_mortality": 0.4}
VARIED = PLAIN | {"t0": -0.7, "catchable": 250, "release_mortality": 0.15, "length_cv": 0.1, "mature": 420}
KEEPS = {
    "minimum": [(381, math.inf)],
    "harvest slot": [(381, 480)],
    "protected slot": [(330, 430), (540, math.inf)],
    "no limit": [(0, math.inf)],
    "release all": [],
}


def recruit(keep=((300, math.inf),), **changes):
    return per_recruit(**{**PLAIN, "weight_intercept": -5.5, "keep": keep, **changes})


def test_a_minimum_by_hand_and_by_the_incomplete_beta_function():
    # Half the ceiling is reached at ln 2 / K, and as M is K, by half the fish. Anglers then take two deaths in three.
    found, first = recruit(), math.log(2) / 0.2
    assert found.reaching(300) == pytest.approx(0.5)
    assert found.reaching(450) == pytest.approx(0.5 * 0.5**3)
    assert (found.reaching(0), found.reaching(595), found.reaching(600)) == (1, 0, 0)  # 589 mm at the oldest age
    assert found.harvested == pytest.approx(0.5 * 2 / 3 * -math.expm1(-0.6 * (20 - first)))
    area = special.beta(3, 4.2) * (special.betainc(3, 4.2, 0.5) - special.betainc(3, 4.2, math.exp(-4)))
    assert found.yield_g == pytest.approx(0.4 * 0.5 * math.exp(0.6 * first) * 10**-5.5 * 600**3.2 * area / 0.2)


def test_with_no_deaths_or_nothing_kept():
    immortal = recruit(natural_mortality=0, fishing_mortality=0, weight_slope=1, weight_intercept=0)
    assert immortal.spawning_biomass_g == pytest.approx(600 * (20 - (1 - math.exp(-4)) / 0.2))
    assert immortal.reaching(500) == pytest.approx(1)
    released = recruit([])
    assert (released.harvested, released.yield_g, released.spawning_potential_ratio) == (0, 0, pytest.approx(1))
    assert math.isnan(released.mean_length)
    assert math.isnan(recruit(mature=700).spawning_potential_ratio)


@pytest.mark.parametrize("t0", [-4.3, 0.8])
@pytest.mark.parametrize("rule", KEEPS)
def test_simulated_fish_agree(rule, t0):
    truth, number = VARIED | {"t0": t0}, 60_000
    found, lives = recruit(KEEPS[rule], **truth), live(YearClass(**truth), KEEPS[rule], number, 1)
    last = lives.length_at(lives.died)
    _, living = lives.census(np.random.default_rng(2).random(number))
    assert found.harvested == pytest.approx(lives.kept.mean(), rel=0.02)
    assert found.yield_g == pytest.approx(10**-5.5 * (last[lives.kept] ** 3.2).sum() / number, rel=0.02)
    assert found.spawning_biomass_g == pytest.approx(10**-5.5 * (living[living >= 420] ** 3.2).sum() / number, rel=0.05)
    assert found.reaching(460) == pytest.approx((last >= 460).mean(), rel=0.05)
    assert rule == "release all" or found.mean_length == pytest.approx(last[lives.kept].mean(), rel=0.003)


@pytest.mark.parametrize("rule", KEEPS)
def test_many_at_once_and_quickly_is_the_same_as_one_by_one(rule):
    fish = YearClass(**VARIED)
    varied = {"l_infinity": [520, 600, 1500], "k": [0.5, 0.2, 0.04], "natural_mortality": [0.1, 0.9, 0.3]}
    together = np.array(
        follow(replace(fish, **{name: np.array(each) for name, each in varied.items()}), KEEPS[rule], 500)
    )
    for column in range(3):
        alone = follow(replace(fish, **{name: each[column] for name, each in varied.items()}), KEEPS[rule], 500, FINE)
        assert together[:, column] == pytest.approx(np.array(alone), rel=0.02, nan_ok=True)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("l_infinity", 0), ("k", -0.2), ("t0", math.nan), ("t0", "old"), ("weight_intercept", math.inf)),
        *(("weight_slope", 0), ("natural_mortality", -1), ("fishing_mortality", [0.1, 0.2]), ("max_age", 0)),
        *(("catchable", None), ("release_mortality", 10), ("length_cv", 8), ("mature", -1)),
        *(("keep", 381), ("keep", (381, 500)), ("keep", [(500, 381)]), ("keep", [(math.nan, 381)]), ("keep", None)),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} must"):
        recruit(**{name: value})
