"""What another size limit would do."""

from fishstats.display.quantities import Quantity
from fishstats.study.preparing import fish_of
from fishstats.subjects.size_limits import blocks
from fishstats.subjects.subject import Analysis, Question, Subject
from fishstats.survey.doubts import AGES, GROWTH, MARKS

_FROM_TODAY = "Under a proposed size limit, as a share of today's."

SUBJECT = Subject(
    "Size limits",
    65,
    "Fishery",
    "size_limits",
    "rule",
    (GROWTH, AGES, MARKS),
    analyses=(
        Analysis(
            "Size limits",
            "fish records with ages and lengths, or mean lengths at age",
            lambda stock: fish_of(stock.sample).length_at_age,
            blocks.change_rows,
            {
                "change_in_fish_kept": Quantity("Change in fish kept", "fraction", _FROM_TODAY),
                "change_in_weight_kept": Quantity("Change in weight kept", "fraction", _FROM_TODAY),
                "change_in_length_kept": Quantity("Change in average length kept", "fraction", _FROM_TODAY),
                "change_in_large_fish": Quantity("Change in large fish", "fraction", _FROM_TODAY),
                "change_in_spawners": Quantity("Change in spawners, by weight", "fraction", _FROM_TODAY),
            },
        ),
    ),
    methods={"per_recruit": "Per recruit"},
    questions=(Question(65, blocks.what_would_change, (GROWTH, AGES)),),
    blocks=blocks.for_report,
)
