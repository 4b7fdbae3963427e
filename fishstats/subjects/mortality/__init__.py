"""How many fish die each year, and how steady their year classes are."""

from fishstats.display.quantities import Quantity
from fishstats.subjects.mortality import blocks, results
from fishstats.subjects.subject import Analysis, Question, Subject
from fishstats.survey.doubts import AGES

SUBJECT = Subject(
    "Mortality and recruitment",
    30,
    "Population",
    "catch_curve",
    "trending_down",
    (AGES,),
    analyses=(
        Analysis(
            "Catch curve",
            "fish records with ages, a table of aged fish beside the lengths, or a catch at age",
            lambda stock: results.has_catch_at_age(stock.sample),
            results.mortality_rows,
            {
                "annual_mortality": Quantity(
                    "Annual mortality", "fraction", "The share of fish that die in a year, from all causes."
                ),
                "z": Quantity(
                    "Instantaneous mortality (Z)", "per year", "How steeply the catch curve falls.", decimals=3
                ),
            },
        ),
        Analysis(
            "Year-class strength",
            "the same as a catch curve",
            lambda stock: results.has_catch_at_age(stock.sample),
            results.steadiness_rows,
            {
                "catch_curve_r2": Quantity(
                    "Steadiness of year classes (R²)", "", "1 if every year class started out equal.", decimals=2
                ),
            },
        ),
    ),
    methods={
        "regression": "Regression",
        "weighted_regression": "Weighted regression",
        "chapman_robson": "Chapman-Robson",
        "negative_binomial": "Negative binomial",
        "mixed_model": "Mixed model",
    },
    questions=(Question(50, blocks.how_steady, (AGES,)),),
    blocks=blocks.for_report,
    choices=blocks.choices_made,
)
