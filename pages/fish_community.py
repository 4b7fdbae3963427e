"""Which fish are there: the catch by species, catch rates, guilds, stocking and hydroacoustics."""

from fishstats.analysis import community
from fishstats.analysis.display import fishery_sentences, fishery_tables
from fishstats.charts import fishery
from fishstats.ui import community_tabs, needs, shell, widgets

view = shell.open_page("fish_community", species=False)


def the_catch() -> None:
    if not needs.available(view, "Fish community"):
        return
    catch = community.catch_by_species(view.whole.sample)
    widgets.say(fishery_sentences.catch_summary(view.whole))
    widgets.chart(view, fishery.community_chart(catch, dict(view.whole.guilds)), "community")
    with widgets.technical(view):
        widgets.table(view, fishery_tables.community_table(view.whole, view.units), "community")
        widgets.note(
            "Nets catch some species and sizes far better than others, so these are shares of the catch, "
            "not of the lake. Where lengths are in classes, the mean uses their midpoints."
        )


def stocking() -> None:
    if needs.available(view, "Stocking history"):
        history = community.stocking_history(view.sample)
        widgets.chart(view, fishery.stocking_chart(history), "stocking")
        widgets.note(
            "A year that is not listed is unknown, not zero.",
            "Counts with no stage may add fry to fingerlings, as the bundled ones do."
            if (history["stage"] == "").any()
            else "",
        )
        widgets.table(view, fishery_tables.stocking_table(history), "stocking")


widgets.show_tabs(
    {
        "The catch": the_catch,
        "Catch per effort": lambda: community_tabs.catch_per_effort(view),
        "Feeding guilds": lambda: community_tabs.guilds(view),
        "Stocking": stocking,
        "Hydroacoustics": lambda: community_tabs.hydroacoustics(view),
    },
    "community_tab",
)
