"""How fast the fish grow, and how well they were aged."""

from fishstats.display.quantities import Quantity
from fishstats.study.preparing import fish_of
from fishstats.subjects.growth import blocks, results
from fishstats.subjects.subject import Analysis, Question, Subject
from fishstats.survey.doubts import GROWTH

SUBJECT = Subject(
    "Growth",
    20,
    "Population",
    "age_and_growth",
    "trending_up",
    (GROWTH,),
    analyses=(
        Analysis(
            "Age and growth",
            "fish records with lengths and ages, or a table of mean length at age",
            results.sexes_with_growth,
            results.growth_rows,
            {
                "mean_length_at_age": Quantity("Mean length at age", "length"),
                "growth_index": Quantity(
                    "Growth index", "length", "How much longer than the standard fish are for their age."
                ),
                "l_infinity": Quantity("Maximum average length (L∞)", "length", "Where the growth curve levels off."),
                "growth_k": Quantity(
                    "Growth coefficient (K)", "per year", "How quickly fish near their maximum length."
                ),
                "growth_t0": Quantity("Age at zero length (t0)", "years", "Where the curve meets zero.", decimals=1),
                "age_at_size_limit": Quantity("Age at the size limit", "years", "For the average fish.", decimals=1),
            },
        ),
        Analysis("Age-length key", "single fish with lengths, some aged", lambda stock: fish_of(stock.sample).key),
        Analysis(
            "Reader agreement",
            "two readers' ages for each fish, in columns such as age_1 and age_2",
            lambda stock: results.readers(stock.sample),
            results.reader_rows,
            {
                "reader_agreement": Quantity("Agreement of age readers", "fraction"),
                "reader_acv": Quantity("Age readers' variation (ACV)", "fraction"),
                "reader_ape": Quantity("Age readers' error (APE)", "fraction"),
            },
        ),
    ),
    methods={
        "von_bertalanffy": "Von Bertalanffy fit",
        "through_origin": "Mean lengths, through the origin",
        "scale": "Scale standard",
        "spine": "Spine and fin-ray standard",
    },
    questions=(Question(30, blocks.how_fast, (GROWTH,)),),
    blocks=blocks.for_report,
)
