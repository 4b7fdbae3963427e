"""Which fish are there: the catch by species, catch rates, guilds, stocking and hydroacoustics."""

from fishstats.display.quantities import Quantity
from fishstats.subjects.community import blocks, results
from fishstats.subjects.community.acoustics import acoustic_rows, published_densities
from fishstats.subjects.subject import Analysis, Subject
from fishstats.survey.doubts import CATCH, EFFORT

SUBJECT = Subject(
    "Fish community",
    70,
    "Fishery",
    "fish_community",
    "set_meal",
    (CATCH, EFFORT),
    analyses=(
        Analysis(
            "Fish community",
            "fish records, a length frequency or a catch summary",
            lambda stock: results.catch_by_species(stock.sample),
            results.guild_rows,
            {"guild_fraction": Quantity("Share in a feeding guild", "fraction", "Of the total catch, by number.")},
            of_whole_lake=True,
        ),
        Analysis(
            "Catch per unit effort",
            "a table of lifts, or fish records with lift and effort columns",
            results.rate_rows,
            results.rate_rows,
            {"cpue": Quantity("Catch per unit effort", "fish per net night")},
        ),
        Analysis(
            "Stocking history", "a stocking table", lambda stock: stock.lake_year.has("stocking"), of_whole_lake=True
        ),
        Analysis(
            "Hydroacoustics",
            "a table of acoustic cells",
            lambda stock: stock.lake_year.has("acoustic_cells") or published_densities(stock.lake_year),
            acoustic_rows,
            {"hydroacoustic_density": Quantity("Hydroacoustic density", "per area")},
            of_whole_lake=True,
        ),
    ),
    lake_blocks=blocks.for_report,
)
