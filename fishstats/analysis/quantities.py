"""The quantities of the estimates table: their names for people, and their units."""

from dataclasses import dataclass

from fishstats.survey.units import Units


@dataclass(frozen=True)
class Quantity:
    label: str
    unit: str  # "length" and "per area" follow the display units; "fraction" is shown as a percentage
    meaning: str = ""
    counted: str = "fish"  # what there is so much of per area

    def factor(self, units: Units) -> float:
        """What to multiply by to go from millimetres and hectares to these units."""
        return {"length": 1 / units.millimetres, "per area": units.hectares}.get(self.unit, 1.0)

    def unit_name(self, units: Units) -> str:
        return {"length": units.length, "per area": f"{self.counted} per {units.area}"}.get(self.unit, self.unit)


QUANTITIES = {
    "annual_mortality": Quantity(
        "Annual mortality", "fraction", "The share of fish that die in a year, from all causes."
    ),
    "z": Quantity("Instantaneous mortality (Z)", "per year", "How steeply the catch curve falls."),
    "catch_curve_r2": Quantity("Steadiness of year classes (R²)", "", "1 if every year class started out equal."),
    "mean_length": Quantity("Mean length", "length", "Of the fish measured."),
    "total_catch": Quantity("Total catch", "fish", "Recaptures included."),
    "legal_fraction": Quantity("Share of legal size", "fraction", "Of the fish measured."),
    "sex_ratio": Quantity("Sex ratio", "males per female", "Of the catch, not of the lake."),
    "psd": Quantity(
        "Proportional size distribution (PSD)", "fraction", "The share of stock-length fish that reach a size."
    ),
    "relative_weight": Quantity("Relative weight", "% of standard", "100 is a fish in good condition for its length."),
    "weight_length_slope": Quantity("Weight-length slope", "", "3 if fish keep their shape as they grow."),
    "mean_length_at_age": Quantity("Mean length at age", "length"),
    "growth_index": Quantity("Growth index", "length", "How much longer than the standard fish are for their age."),
    "l_infinity": Quantity("Maximum average length (L∞)", "length", "Where the growth curve levels off."),
    "growth_k": Quantity("Growth coefficient (K)", "per year", "How quickly fish approach their maximum length."),
    "growth_t0": Quantity("Age at zero length (t0)", "years", "Where the growth curve, run backward, meets zero."),
    "age_at_size_limit": Quantity("Age at the size limit", "years", "When the average fish becomes legal."),
    "reader_agreement": Quantity("Agreement of age readers", "fraction"),
    "reader_acv": Quantity("Age readers' variation (ACV)", "fraction"),
    "reader_ape": Quantity("Age readers' error (APE)", "fraction"),
    "legal_abundance": Quantity("Number of legal fish", "fish"),
    "adult_abundance": Quantity("Number of adult fish", "fish", "Legal fish, and mature ones that are smaller."),
    "legal_abundance_cv": Quantity("Variation of the abundance estimate (CV)", "", "Over 0.40 is unreliable."),
    "legal_density": Quantity("Density of legal fish", "per area"),
    "adult_density": Quantity("Density of adult fish", "per area", "Legal fish, and mature ones that are smaller."),
    "exploitation": Quantity("Exploitation", "fraction", "The share of legal fish that anglers take in a year."),
    "fishing_mortality": Quantity("Fishing mortality (F)", "per year", "The part of Z due to harvest."),
    "natural_mortality": Quantity("Natural mortality (M)", "per year", "The rest of Z."),
    "tag_loss": Quantity("Tag loss", "fraction"),
    "reporting_rate": Quantity("Reporting of nonreward tags", "fraction", "Relative to reward tags."),
    "release_rate": Quantity("Tagged fish released", "fraction", "Of the tagged fish that anglers caught."),
    "adjusted_harvest": Quantity("Adjusted harvest", "fish", "The year's harvest of fish that were legal in spring."),
    "expected_tag_returns": Quantity("Expected tag returns", "tags"),
    "angler_hours": Quantity("Angler hours", "hours"),
    "angler_trips": Quantity("Angler trips", "trips"),
    "angler_hours_per_acre": Quantity("Fishing pressure", "per area", counted="hours"),
    "harvested": Quantity("Fish harvested", "fish"),
    "released": Quantity("Fish released", "fish"),
    "harvest_per_acre": Quantity("Harvest for the lake's size", "per area"),
    "harvest_per_hour": Quantity("Harvest rate", "fish per hour", "Over all anglers, whatever they fished for."),
    "catch_per_hour": Quantity("Catch rate", "fish per hour", "Kept and released, over all anglers."),
    "released_fraction": Quantity("Share of the catch released", "fraction"),
    "cpue": Quantity("Catch per unit effort", "fish per net night"),
    "guild_fraction": Quantity("Share in a feeding guild", "fraction", "Of the total catch, by number."),
    "hydroacoustic_density": Quantity("Hydroacoustic density", "per area"),
}

METHOD_LABELS = {
    "regression": "Regression",
    "weighted_regression": "Weighted regression",
    "chapman_robson": "Chapman-Robson",
    "negative_binomial": "Negative binomial",
    "von_bertalanffy": "Von Bertalanffy fit",
    "through_origin": "Mean lengths, through the origin",
    "scale": "Scale standard",
    "spine": "Spine and fin-ray standard",
    "chapman_petersen": "Single census",
    "schumacher_eschmeyer": "Multiple census",
    "indirect_single_census": "Indirect single census",
    "lake_area_model": "Lake-area prediction, Michigan",
    "lake_area_model_wisconsin": "Lake-area prediction, Wisconsin",
    "tag_returns": "Tag returns",
    "harvest_over_single_census": "Harvest over single census",
    "harvest_over_multiple_census": "Harvest over multiple census",
    "creel": "Angler survey",
}


def quantity_named(name: str) -> Quantity:
    """A quantity that only a user's `published` table knows is shown under its own name."""
    return QUANTITIES.get(name) or Quantity(name.replace("_", " ").capitalize(), "")


def method_label(name: str) -> str:
    return METHOD_LABELS.get(name, name.replace("_", " ").capitalize())
