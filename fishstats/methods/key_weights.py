"""How many fish of the catch one aged fish stands for, at each age."""

import numpy as np
from scipy import special

from fishstats.methods.age_length_key import AgeLengthKey
from fishstats.methods.estimate import Floats
from fishstats.methods.mixed_model import oldest_age_fitted

_GROWTH_RATES = np.geomspace(0.02, 2, 20)  # von Bertalanffy's K; the slowest is as good as a straight line
_LEAST_CV = 0.03  # one fish an age, or one class, shows no spread


def weight_at_age(key: AgeLengthKey) -> Floats:
    return weights_at_age(key.lower_edge, key.bin_width, key.measured[None], key.aged[None]).ravel()


def weights_at_age(lower_edge: Floats, width: float, measured: Floats, aged: Floats) -> Floats:
    """For keys in rows: the classes' measured / aged, averaged over the lengths that each age should have.

    The lengths come from a growth curve, and not from the fish aged, so that an age with no fish has a weight too.
    """
    sampled = aged.sum(axis=2)
    expansion = np.where(sampled > 0, measured / np.where(sampled > 0, sampled, 1), 0)
    mean, cv = _growth(lower_edge + width / 2, aged * expansion[..., None])
    edges = (np.stack([lower_edge, lower_edge + width])[:, None, None] / mean[..., None] - 1) / cv[:, None, None]
    in_class = special.ndtr(edges[1]) - special.ndtr(edges[0])
    return np.asarray(1 + (in_class @ np.maximum(expansion - 1, 0)[..., None])[..., 0])


def _growth(length: Floats, fish: Floats) -> tuple[Floats, Floats]:
    """Von Bertalanffy's mean at each age, and one CV about them. Unlike a reported curve, it needs no ceiling."""
    ages = fish.shape[2]
    number, sums, squares = (length**power @ fish for power in range(3))
    total = np.maximum(number.sum(axis=1, keepdims=True), 1e-12)
    youngest = (number > 0).any(axis=0).argmax()
    decay = np.exp(-np.outer(_GROWTH_RATES, np.maximum(np.arange(oldest_age_fitted(ages - 1) + 1) - youngest, 0)))
    # For each K the curve is a straight line in `decay`, and the best K is the one that explains most.
    mean_decay, mean_length = number @ decay[:, :ages].T / total, sums.sum(axis=1, keepdims=True) / total
    spread = np.maximum(number @ decay[:, :ages].T ** 2 / total - mean_decay**2, 1e-12)
    slope = np.minimum(sums @ decay[:, :ages].T / total - mean_decay * mean_length, 0) / spread
    best = np.arange(len(fish)), (slope**2 * spread).argmax(axis=1)
    mean = np.maximum(mean_length + slope[best][:, None] * (decay[best[1]] - mean_decay[best][:, None]), length[0])
    at_age = mean[:, :ages]
    variance = (squares / at_age**2 - 2 * sums / at_age + number).sum(axis=1) / total[:, 0]
    return mean, np.sqrt(np.maximum(variance, _LEAST_CV**2))
