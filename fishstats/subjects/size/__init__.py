"""How big the fish are: lengths, sexes and weights."""

from fishstats.display.quantities import Quantity
from fishstats.study.preparing import fish_of
from fishstats.subjects.size import blocks, results
from fishstats.subjects.size.weights import condition_rows
from fishstats.subjects.subject import Analysis, Question, Subject
from fishstats.survey.doubts import CATCH, LENGTHS, WEIGHTS

SUBJECT = Subject(
    "Size structure",
    10,
    "Population",
    "length_frequency",
    "bar_chart",
    (CATCH, LENGTHS, WEIGHTS),
    analyses=(
        Analysis(
            "Length frequency",
            "lengths: of single fish, or as a length frequency",
            lambda stock: fish_of(stock.sample).lengths.measured,
            results.size_rows,
            {
                "mean_length": Quantity("Mean length", "length", "Of the fish measured."),
                "total_catch": Quantity("Total catch", "fish", "Recaptures included."),
                "legal_fraction": Quantity("Share of legal size", "fraction", "Of the fish measured."),
                "psd": Quantity(
                    "Proportional size distribution (PSD)",
                    "fraction",
                    "The share of stock-length fish that reach a size.",
                ),
                "sex_ratio": Quantity("Sex ratio", "males per female", "Of the catch, not of the lake.", decimals=1),
            },
        ),
        Analysis(
            "Relative weight",
            "fish records with lengths and weights",
            lambda stock: fish_of(stock.sample).weighed,
            condition_rows,
            {
                "relative_weight": Quantity(
                    "Relative weight", "% of standard", "100 is good condition for a fish's length.", decimals=0
                ),
                "weight_length_slope": Quantity(
                    "Weight-length slope", "", "3 if fish keep their shape as they grow.", decimals=2
                ),
            },
        ),
    ),
    questions=(Question(20, blocks.how_big, (LENGTHS,)),),
    blocks=blocks.for_report,
    choices=blocks.choices_made,
)
