"""The tests between two lakes, in words."""

from fishstats.comparing.differences import Differences
from fishstats.display.formats import p_phrase
from fishstats.methods.differences import Difference
from fishstats.survey.units import Units


def difference_findings(found: Differences, first: str, second: str, units: Units) -> dict[str, str]:
    """A sentence for each test."""

    def longer(difference: Difference, what: str) -> str:
        gap = difference.estimate.value
        size = f"{units.format_length(abs(gap))} {'longer' if gap > 0 else 'shorter'}"
        return _verdict(
            difference,
            f"Fish in {first} are {size} {what} than in {second}",
            f"No clear difference in length {what}: {first} is {size}",
        )

    steeper = f"Z is {abs(found.z.estimate.value):.2f} {'higher' if found.z.estimate.value > 0 else 'lower'} in {first}"
    diverging = (
        " That is an average over ages, and the gap changes with age" if found.growth_slope.p_value < 0.05 else ""
    )
    return {
        "Mean length (t-test)": longer(found.mean_length, "on average"),
        "Length distribution (Kolmogorov-Smirnov)": _verdict(
            found.distribution, "The distributions differ", "No clear difference in the distributions"
        ),
        "Shape, after centring (Kolmogorov-Smirnov)": _verdict(
            found.shape, "They differ in shape, apart from their means", "No clear difference in shape"
        ),
        "Length at age (age by age)": longer(found.length_at_age, "for their age")
        + (f"{diverging} ({p_phrase(found.growth_slope.p_value)})." if diverging else ""),
        "Catch-curve slope (by the method in use)": _verdict(
            found.z, f"The slopes differ: {steeper}", f"No clear difference in slope: {steeper}"
        ),
    }


def _verdict(difference: Difference, if_clear: str, if_not: str) -> str:
    if not difference.estimate.known:
        return " ".join(difference.estimate.cautions)
    return f"{if_clear if difference.p_value < 0.05 else if_not} ({p_phrase(difference.p_value)})."
