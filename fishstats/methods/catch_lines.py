"""The five catch-curve estimators, each fitting many curves in one array operation.

Every function takes `count` and `used` with a row for each curve and a column for each age from 0. One curve,
the grid of all age ranges, the resampled keys and the classroom's repeats all come through `fit_lines`.
"""

from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np
from scipy import special

from fishstats.methods.estimate import NORMAL_95, Flags, Floats
from fishstats.methods.mixed_model import Average, average_fits
from fishstats.methods.names import COUNT_METHODS

FEWEST_AGES = 3
FEWEST_FISH = 10

_FLAT = 1e-9  # a slope this small is rounding error, not mortality
_FEWEST_EMPTY_AGES = 25
_MOST_ITERATIONS = 100


class Problem(IntEnum):
    NONE = 0
    FEW_AGES = 1
    RISING = 2
    FEW_FISH = 3
    INNER_AGE_EXCLUDED = 4
    EMPTY_FIRST_AGE = 5
    FEW_WEIGHTED_AGES = 6
    FEW_EXPECTED_AGES = 7
    NO_CONVERGENCE = 8


@dataclass(frozen=True)
class Lines:
    """Lines ln(catch) = level - z (age - centre), whose level and z are uncorrelated.

    `lean` is how far the middle of z's interval is above z. Only the mixed model's is lopsided.
    """

    z: Floats
    se: Floats
    degrees_of_freedom: Floats
    centre: Floats
    level: Floats
    level_se: Floats
    r_squared: Floats
    problem: Floats
    lean: Floats = field(default_factory=lambda: np.zeros(1))

    @property
    def limits(self) -> tuple[Floats, Floats]:
        margin = self.multiplier * self.se
        return self.z + self.lean - margin, self.z + self.lean + margin

    @property
    def multiplier(self) -> Floats:
        """Standard errors to each side of a 95% interval."""
        finite = np.isfinite(self.degrees_of_freedom)
        return np.where(finite, special.stdtrit(np.where(finite, self.degrees_of_freedom, 1), 0.975), NORMAL_95)


def fit_lines(
    count: Floats, used: Flags, open_ended: Flags, method: str, zeros: str = "drop", weight: Floats | None = None
) -> Lines:
    """Fit each row. Where data are too thin, `problem` says why and `z` is NaN.

    `weight` is the key's weight at each age, for all rows or for each. Only the mixed model uses it.
    """
    count = np.where(used, count, 0.0)
    with np.errstate(all="ignore"):  # thin rows divide by zero; they are named and blanked below
        plain = _regression(count, used, zeros if method not in COUNT_METHODS else "drop")
        problem = _first_problem(
            (Problem.FEW_AGES, (count > 0).sum(axis=1) < FEWEST_AGES),
            (Problem.RISING, ~(plain.z > _FLAT)),
            (Problem.FEW_FISH, (count.sum(axis=1) < FEWEST_FISH - _FLAT) & (method in COUNT_METHODS)),
        )
        if method == "weighted_regression":
            lines = _weighted_regression(count, used, zeros, plain)
        elif method == "chapman_robson":
            lines = _chapman_robson(count, used, plain)
        elif method == "negative_binomial":
            lines = _negative_binomial(count, used, open_ended, plain, problem == Problem.NONE)
        elif method == "mixed_model":
            lines = _mixed_model(count, used, open_ended, weight, plain, problem == Problem.NONE)
        else:
            lines = plain
    problem = np.where(problem, problem, lines.problem)
    problem = np.where((problem == Problem.NONE) & ~(lines.z > _FLAT), Problem.RISING, problem)
    z, se, r_squared = (np.where(problem, np.nan, part) for part in (lines.z, lines.se, lines.r_squared))
    return replace(lines, z=z, se=se, r_squared=r_squared, problem=problem)


def _first_problem(*cases: tuple[Problem, Flags]) -> Floats:
    return np.select([holds for _, holds in cases], [float(problem) for problem, _ in cases], 0.0)


def _least_squares(response: Floats, weight: Floats) -> Lines:
    age = np.arange(weight.shape[1])
    total = weight.sum(axis=1)
    centre, level = (weight * age).sum(axis=1) / total, (weight * response).sum(axis=1) / total
    across, above = age - centre[:, None], response - level[:, None]
    spread = (weight * across**2).sum(axis=1)
    z = -(weight * across * above).sum(axis=1) / spread
    residual = (weight * (above + z[:, None] * across) ** 2).sum(axis=1)
    freedom = (weight > 0).sum(axis=1) - 2.0
    variance = residual / freedom
    r_squared = 1 - residual / (weight * above**2).sum(axis=1)
    return Lines(
        z, np.sqrt(variance / spread), freedom, centre, level, np.sqrt(variance / total), r_squared, np.zeros_like(z)
    )


def _log_catch(count: Floats, used: Flags, zeros: str) -> tuple[Floats, Flags]:
    if zeros == "plus_one":
        return np.log1p(count), used
    return np.log(np.where(count > 0, count, 1.0)), count > 0


def _regression(count: Floats, used: Flags, zeros: str) -> Lines:
    response, kept = _log_catch(count, used, zeros)
    return _least_squares(response, kept.astype(float))


def _predicted(level: Floats, z: Floats, centre: Floats, ages: int) -> Floats:
    return level[:, None] - z[:, None] * (np.arange(ages) - centre[:, None])


def _weighted_regression(count: Floats, used: Flags, zeros: str, plain: Lines) -> Lines:
    response, kept = _log_catch(count, used, zeros)
    fitted = _predicted(plain.level, plain.z, plain.centre, count.shape[1])
    lines = _least_squares(response, np.where(kept & (fitted > _FLAT), fitted, 0.0))
    return replace(lines, problem=_first_problem((Problem.FEW_WEIGHTED_AGES, lines.degrees_of_freedom < 1)))


def _ends(used: Flags) -> tuple[Floats, Floats]:
    return used.argmax(axis=1), used.shape[1] - 1 - used[:, ::-1].argmax(axis=1)


def _chapman_robson(count: Floats, used: Flags, plain: Lines) -> Lines:
    first, last = _ends(used)
    years = np.maximum(np.arange(count.shape[1]) - first[:, None], 0)
    fish, fish_years, ages = count.sum(axis=1), (years * count).sum(axis=1), used.sum(axis=1)
    survival = fish_years / (fish + fish_years - 1)
    z = -np.log(survival) - (fish - 1) * (fish - 2) / (fish * (fish_years + 1) * (fish + fish_years - 1))
    youngest = count[np.arange(len(count)), first.astype(int)]
    expected = youngest[:, None] * survival[:, None] ** years
    inflation = np.maximum(np.where(used, (count - expected) ** 2 / expected, 0).sum(axis=1) / (ages - 1), 1)
    se = -np.expm1(-z) / np.sqrt(fish * np.exp(-z)) * np.sqrt(inflation)
    # The line to draw is the geometric decline that holds as many fish as were caught.
    shape = np.where(used, np.exp(-z[:, None] * years), 0)
    mean_years = (shape * years).sum(axis=1) / shape.sum(axis=1)
    level = np.log(fish / shape.sum(axis=1)) - z * mean_years
    problem = _first_problem(
        (Problem.INNER_AGE_EXCLUDED, ages < last - first + 1), (Problem.EMPTY_FIRST_AGE, youngest == 0)
    )
    freedom = np.full_like(z, np.inf)
    return Lines(z, se, freedom, first + mean_years, level, np.sqrt(inflation / fish), plain.r_squared, problem)


def _mixed_model(
    count: Floats, used: Flags, open_ended: Flags, weight: Floats | None, plain: Lines, wanted: Flags
) -> Lines:
    weight = np.ones(1) if weight is None else weight
    weight = np.broadcast_to(weight, (len(count), weight.shape[-1]))
    found = np.full((len(Average._fields), len(count)), np.nan)
    if wanted.any():
        found[:, wanted] = average_fits(
            count[wanted], used[wanted], open_ended[wanted], weight[wanted], plain.z[wanted]
        )
    z, lower, upper, centre, level, level_se = found
    se, freedom = (upper - lower) / (2 * NORMAL_95), np.full_like(z, np.inf)
    problem = np.where(np.isnan(z), float(Problem.NO_CONVERGENCE), 0.0)
    return Lines(z, se, freedom, centre, level, level_se, plain.r_squared, problem, (lower + upper) / 2 - z)


def _extended(count: Floats, used: Flags, open_ended: Flags) -> tuple[Floats, Flags]:
    """Add the empty older ages that an open-ended range implies."""
    extra = max(_FEWEST_EMPTY_AGES, count.shape[1]) if open_ended.any() else 0
    beyond = np.repeat(open_ended[:, None], extra, axis=1)
    return np.pad(count, ((0, 0), (0, extra))), np.hstack([used, beyond])


def _negative_binomial(count: Floats, used: Flags, open_ended: Flags, plain: Lines, wanted: Flags) -> Lines:
    count, used = _extended(count, used, open_ended)
    level, z = plain.level.copy(), plain.z.copy()
    dispersion, settled = np.zeros_like(z), np.zeros_like(wanted)
    telling = used.copy()
    for iteration in range(_MOST_ITERATIONS):
        rows = np.flatnonzero(wanted & ~settled)
        if not rows.size:
            break
        mean = np.exp(_predicted(level[rows], z[rows], plain.centre[rows], count.shape[1]))
        # An age that expects almost exactly one fish could flip in and out for ever, so the set is fixed in time.
        if iteration < _MOST_ITERATIONS // 4:
            telling[rows] = used[rows] & (mean >= 1)
        change = _dispersion_step(count[rows], mean, telling[rows], dispersion[rows]) if iteration > 1 else 0.0
        dispersion[rows] += change * (1 if iteration < _MOST_ITERATIONS // 4 else 0.5)
        level_step, z_step = _newton_step(count[rows], used[rows], mean, dispersion[rows], plain.centre[rows])
        level[rows] += level_step
        z[rows] += z_step
        settled[rows] = (iteration > 1) & (np.abs(level_step) + np.abs(z_step) + np.abs(change) < 1e-7)
    mean = np.exp(_predicted(level, z, plain.centre, count.shape[1]))
    total, centre, spread = _moments(used * mean / (1 + dispersion[:, None] * mean))
    freedom = telling.sum(axis=1) - 2.0
    problem = _first_problem((Problem.FEW_EXPECTED_AGES, freedom < 1), (Problem.NO_CONVERGENCE, ~settled))
    level -= z * (centre - plain.centre)
    return Lines(z, spread**-0.5, freedom, centre, level, total**-0.5, plain.r_squared, problem)


def _moments(weight: Floats) -> tuple[Floats, Floats, Floats]:
    age = np.arange(weight.shape[1])
    total = weight.sum(axis=1)
    centre = weight @ age / total
    return total, centre, weight @ age**2 - total * centre**2


def _newton_step(count: Floats, used: Flags, mean: Floats, dispersion: Floats, origin: Floats) -> tuple[Floats, Floats]:
    """One step on the likelihood, for the level at age `origin` and for z; long steps are shortened."""
    damping = 1 + dispersion[:, None] * mean
    score = used * (count - mean) / damping
    total, centre, spread = _moments(used * mean * (1 + dispersion[:, None] * count) / damping**2)
    level_score = score.sum(axis=1)
    z_step = -(score @ np.arange(count.shape[1]) - centre * level_score) / spread
    level_step = level_score / total + z_step * (centre - origin)
    shorten = 1 / np.maximum(1, np.maximum(np.abs(level_step), 4 * np.abs(z_step)))
    return level_step * shorten, z_step * shorten


def _dispersion_step(count: Floats, mean: Floats, telling: Flags, dispersion: Floats) -> Floats:
    """One step toward the dispersion at which Pearson's statistic equals its degrees of freedom (0 is Poisson)."""
    damping = 1 + dispersion[:, None] * mean
    terms = np.where(telling, (count - mean) ** 2 / (mean * damping), 0)
    pearson, freedom = terms.sum(axis=1), np.maximum(telling.sum(axis=1) - 2, 1)
    # Newton's method on 1 / Pearson, which is nearly linear in the dispersion.
    step = np.nan_to_num((pearson / freedom - 1) * pearson / (terms * mean / damping).sum(axis=1))
    return np.asarray(np.maximum(step, -dispersion))
