"""How much anglers fish, and what they catch."""

from fishstats.display.quantities import Quantity
from fishstats.subjects.angling import blocks, results
from fishstats.subjects.subject import Analysis, Subject
from fishstats.survey.doubts import CREEL

SUBJECT = Subject(
    "Angler survey",
    60,
    "Fishery",
    "angler_survey",
    "phishing",
    (CREEL,),
    analyses=(
        Analysis(
            "Angler survey",
            "tables of creel periods, counts and interviews, or one of creel estimates",
            results.creel_here,
            results.angling_rows,
            {
                "angler_hours": Quantity("Angler hours", "hours"),
                "angler_trips": Quantity("Angler trips", "trips"),
                "angler_hours_per_acre": Quantity("Fishing pressure", "per area", counted="hours"),
                "harvested": Quantity("Fish harvested", "fish"),
                "released": Quantity("Fish released", "fish"),
                "harvest_per_acre": Quantity("Harvest for the lake's size", "per area"),
                "harvest_per_hour": Quantity(
                    "Harvest rate", "fish per hour", "Over all anglers, whatever they fished for."
                ),
                "catch_per_hour": Quantity("Catch rate", "fish per hour", "Kept and released, over all anglers."),
                "released_fraction": Quantity("Share of the catch released", "fraction"),
            },
            of_whole_lake=True,
        ),
    ),
    methods={"creel": "Angler survey"},
    lake_blocks=blocks.for_report,
    choices=blocks.choices_made,
)
