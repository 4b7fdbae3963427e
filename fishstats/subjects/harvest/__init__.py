"""How many of the fish anglers take, and where tagged fish go."""

from fishstats.display.quantities import Quantity
from fishstats.study import tag_records
from fishstats.study.movements import moves, places
from fishstats.study.tag_counts import tag_counts
from fishstats.subjects.harvest import blocks, results
from fishstats.subjects.subject import Analysis, Question, Subject
from fishstats.survey.doubts import AGES, CREEL, MARKS

SUBJECT = Subject(
    "Harvest and tags",
    50,
    "Fishery",
    "harvest_and_tags",
    "sell",
    (MARKS, CREEL),
    analyses=(
        Analysis(
            "Exploitation",
            "tagged fish and their tag returns, a tag summary, or both an abundance and a harvest",
            lambda stock: stock.sample.species and results.exploitation(stock),
            results.harvest_rows,
            {
                "exploitation": Quantity(
                    "Exploitation", "fraction", "The share of legal fish that anglers take in a year."
                ),
                "fishing_mortality": Quantity("Fishing mortality (F)", "per year", "The part of Z due to harvest."),
                "natural_mortality": Quantity("Natural mortality (M)", "per year", "The rest of Z."),
                "tag_loss": Quantity("Tag loss", "fraction"),
                "reporting_rate": Quantity("Reporting of nonreward tags", "fraction", "Relative to reward tags."),
                "release_rate": Quantity("Tagged fish released", "fraction", "Of the tagged fish that anglers caught."),
                "adjusted_harvest": Quantity("Adjusted harvest", "fish", "Of the fish that were legal in spring."),
                "expected_tag_returns": Quantity("Expected tag returns", "tags"),
            },
        ),
        Analysis(
            "Tag returns",
            "tagged fish and their tag returns, or a tag summary",
            lambda stock: tag_counts(stock.sample, stock.limit),
        ),
        Analysis("Tag records", "fish records with tags", lambda stock: tag_records.has_marks(stock.sample)),
        Analysis(
            "Movement",
            "places or coordinates for tagged fish and their returns, or a movement table",
            lambda stock: moves(stock.sample) or len(places(stock.sample)),
        ),
    ),
    methods={
        "tag_returns": "Tag returns",
        "harvest_over_single_census": "Harvest over single census",
        "harvest_over_multiple_census": "Harvest over multiple census",
    },
    questions=(Question(40, blocks.hundred_fish, (AGES,)),),
    blocks=blocks.for_report,
    lake_blocks=lambda whole, _: [blocks.problems_block(whole.lake_year)],
    choices=blocks.choices_made,
)
