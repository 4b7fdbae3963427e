"""How many fish there are."""

from fishstats.display.quantities import Quantity
from fishstats.subjects.abundance import blocks, results
from fishstats.subjects.subject import Analysis, Question, Subject
from fishstats.survey.doubts import MARKS

_ADULTS = "Legal fish, and mature ones that are smaller."

SUBJECT = Subject(
    "Abundance",
    40,
    "Population",
    "abundance",
    "tag",
    (MARKS,),
    analyses=(
        Analysis(
            "Abundance",
            "fish records with tags or clips, or a table of mark-recapture counts or of daily marking",
            results.has_census,
            results.abundance_rows,
            {
                "legal_abundance": Quantity("Number of legal fish", "fish"),
                "adult_abundance": Quantity("Number of adult fish", "fish", _ADULTS),
                "legal_abundance_cv": Quantity(
                    "Variation of the abundance estimate (CV)", "", "Over 0.40 is unreliable.", decimals=2
                ),
                "legal_density": Quantity("Density of legal fish", "per area"),
                "adult_density": Quantity("Density of adult fish", "per area", _ADULTS),
            },
        ),
    ),
    methods={
        "chapman_petersen": "Single census",
        "schumacher_eschmeyer": "Multiple census",
        "indirect_single_census": "Indirect single census",
        "lake_area_model": "Lake-area prediction, Michigan",
        "lake_area_model_wisconsin": "Lake-area prediction, Wisconsin",
    },
    questions=(Question(10, blocks.how_many, (MARKS,)),),
    blocks=blocks.for_report,
    choices=blocks.choices_made,
)
