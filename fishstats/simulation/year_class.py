"""One year class, fish by fish, under a size limit. It shares no arithmetic with `per_recruit`, and so checks it."""

from dataclasses import dataclass

import numpy as np

from fishstats.methods.estimate import Flags, Floats
from fishstats.methods.per_recruit import Spans, YearClass


@dataclass(frozen=True, eq=False)
class Lives:
    """Each fish's own ceiling, its age at death, and how it died."""

    truth: YearClass
    ceiling: Floats
    died: Floats
    kept: Flags
    died_on_release: Flags

    def length_at(self, age: Floats | float) -> Floats:
        return np.asarray(self.ceiling * np.maximum(1 - np.exp(-self.truth.k * (age - self.truth.t0)), 0))

    def census(self, season: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """The ages and lengths in a lake that gets such a year class every year, `season` years past the birthday."""
        ages = [np.broadcast_to(year + season, self.died.shape) for year in range(int(self.truth.max_age) + 1)]
        living = [(age[age < self.died], self.length_at(age)[age < self.died]) for age in ages]
        age, length = map(np.concatenate, zip(*living, strict=True))
        return age, length


def live(truth: YearClass, keep: Spans, recruits: int, random_state: int) -> Lives:
    """Each fish meets anglers at random until it dies. One random state gives the same fish the same luck."""
    random = np.random.default_rng(random_state)
    ceiling = truth.l_infinity * random.normal(1, truth.length_cv, recruits)
    died = np.minimum(random.exponential(1, recruits) / truth.natural_mortality, truth.max_age)
    lives, age = Lives(truth, ceiling, died, np.zeros(recruits, bool), np.zeros(recruits, bool)), np.zeros(recruits)
    while (meets := (age := age + random.exponential(1, recruits) / truth.fishing_mortality) < died).any():
        length = lives.length_at(age)
        caught, legal = meets & (length >= truth.catchable), np.zeros(recruits, bool)
        for shortest, longest in keep:
            legal |= (shortest <= length) & (length < longest)
        hurt = random.random(recruits) < truth.release_mortality
        lives.kept[caught & legal] = True
        lives.died_on_release[caught & ~legal & hurt] = True
        np.copyto(died, age, where=caught & (legal | hurt))
    return lives
