"""The sections of a lake's report. Each adds what the data allow, and may add nothing."""

from collections.abc import Iterator
from dataclasses import dataclass

from fishstats.analysis import abundance, acoustics, community, growth, harvest, movement, sexes, sizes, tag_records
from fishstats.analysis.angling import EFFORTS, RecordedCreel, creel_of
from fishstats.analysis.comparison import Comparison, around, known, peers, variant_label
from fishstats.analysis.condition import condition
from fishstats.analysis.creel_strata import FATES
from fishstats.analysis.display import (
    comparison_tables,
    fishery_sentences,
    fishery_tables,
    formats,
    growth_sentences,
    mortality_sentences,
    population_tables,
)
from fishstats.analysis.mortality import by_method, mortality, sexes_with_ages, year_classes
from fishstats.analysis.quantities import method_label, quantity_named
from fishstats.analysis.rows import Key
from fishstats.analysis.study import Study
from fishstats.analysis.subjects import Stock
from fishstats.charts import fishery, tagging, views
from fishstats.charts.mortality import catch_curve_chart, year_class_chart
from fishstats.report import glance
from fishstats.report.content import Section
from fishstats.survey.units import Units

_MOST_COMPARED = 20


@dataclass(frozen=True)
class Subject:
    """A lake's survey: the community as a whole, and the species that get sections of their own."""

    study: Study
    whole: Stock
    stocks: list[Stock]
    units: Units

    def each(self, section: Section) -> Iterator[tuple[Stock, str]]:
        for stock in self.stocks:
            section.heading(stock.sample.species)
            yield stock, formats.in_sentence(stock.sample.species)


def summary(section: Section, subject: Subject) -> None:
    for stock, _ in subject.each(section):
        for answer in glance.answers(subject.study, stock, subject.units):
            section.question(answer.question, answer.sentence)


def fish_community(section: Section, subject: Subject) -> None:
    whole, units = subject.whole, subject.units
    if catch := community.catch_by_species(whole.sample):
        shares = community.guild_shares(whole)
        guilds = formats.listed([f"{formats.percent(share.value)} {guild}" for guild, share in shares.items()])
        section.text(
            fishery_sentences.catch_summary(whole),
            guilds and f"By feeding guild they were {guilds}.",
        )
        section.figure(
            fishery.community_chart(catch, dict(whole.guilds)) if len(catch) > 1 else None,
            "The most numerous species in the catch.",
        )
        section.table(fishery_tables.community_table(whole, units), "The catch by species.")
        section.cautions(*(row.estimate for stock in subject.stocks for row in community.catch_rates(stock.sample)))
    section.heading("Stocking")
    if len(history := community.stocking_history(whole.sample)):
        section.figure(
            fishery.stocking_chart(history), "Fish stocked. A year that is not shown is unknown or had none."
        )
    section.heading("Hydroacoustic survey")
    if densities := acoustics.acoustic_densities(whole.lake_year):
        section.table(fishery_tables.acoustic_table(densities, units), "Hydroacoustic density.")
        section.cautions(*densities.sections.values())
    section.table(
        fishery_tables.published_acoustic_table(acoustics.published_densities(whole.lake_year), units),
        "Published hydroacoustic densities.",
    )


def size_structure(section: Section, subject: Subject) -> None:
    units = subject.units
    for stock, name in subject.each(section):
        if not sizes.lengths(stock.sample).measured:
            continue
        composition = sexes.composition(stock.sample)
        section.text(
            growth_sentences.size_summary(stock, "all", units),
            growth_sentences.sex_composition(composition, "all fish", units) if composition else "",
        )
        section.figure(views.lengths_of([stock], "all", units, by_sex=True), f"Length frequency of {name}.")
        section.table(
            population_tables.size_class_table(stock.sample, "all", units),
            f"Proportional size distribution of {name}. {growth_sentences.size_classes_used(stock)}",
        )
        if weights := condition(stock.sample):
            section.table(population_tables.condition_table(weights, units), f"Relative weight of {name}.")
        section.cautions(
            sizes.mean_length(stock.sample),
            *([sizes.legal_fraction(stock)] if stock.limit else []),
            *([composition.ratio] if composition else []),
        )


def numbers_of_fish(section: Section, subject: Subject) -> None:
    units = subject.units
    for stock, name in subject.each(section):
        for group in abundance.GROUPS:
            if not abundance.has_census(stock, group):
                continue
            section.text(fishery_sentences.abundance_summary(stock, group, units))
            section.figure(
                tagging.abundance_chart(stock, group, units) if group == "legal" else None,
                f"Estimates of the number of legal {name}, with 95% intervals.",
            )
            section.table(fishery_tables.abundance_table(stock, group, units), f"Abundance of {group} {name}.")
            for row in abundance.side_by_side(stock, group):
                section.cautions(row.estimate, about=f"{method_label(row.key.method)}, {group} fish")


def growth_of_fish(section: Section, subject: Subject) -> None:
    units = subject.units
    for stock, name in subject.each(section):
        if not (with_growth := views.sexes_with_growth(stock)):
            continue
        standard, readers = growth.matching_standard(stock), growth.readers(stock.sample)
        index = growth.growth_index(stock, standard)
        section.text(
            growth_sentences.growth_index(stock, standard, units),
            growth_sentences.key_summary(stock, "all", units),
            growth_sentences.reader_summary(readers) if readers else "",
        )
        chart = views.growth_of(
            stock, with_growth[1:] if len(with_growth) == 3 else with_growth, units, standard=standard
        )
        section.figure(chart, f"Mean length at age of {name}, with von Bertalanffy curves where growth levels off.")
        section.table(population_tables.age_table(stock.sample, units), f"Catch and mean length at age of {name}.")
        section.table(population_tables.growth_table(stock, units), f"Growth curves of {name}, with 95% intervals.")
        section.cautions(*(index.cautions if index.known else ()), *population_tables.growth_cautions(stock))


def mortality_and_recruitment(section: Section, subject: Subject) -> None:
    for stock, name in subject.each(section):
        _catch_curves(section, stock, name, subject.units)
        _exploitation(section, stock, name, subject.units)


def _catch_curves(section: Section, stock: Stock, name: str, units: Units) -> None:
    series = views.sex_series(stock, sexes_with_ages(stock.sample))
    if not (found := mortality(stock)):
        return
    agreement = mortality_sentences.method_agreement(by_method(stock, found), found)
    section.text(
        mortality_sentences.mortality_summary(found, units),
        mortality_sentences.printed_mortality(stock, found, units)[0],
        agreement,
    )
    section.figure(catch_curve_chart(found, views.colour_of(stock)), f"Catch curve for all {name}.")
    curves = [(each.name, each.found.curve) for each in series.values()]
    key_error = f" {mortality_sentences.KEY_ERROR}" if found.catch.origin == "key" else ""
    section.table(population_tables.curves_table("Group", curves, units), f"Total mortality of {name}.{key_error}")
    for label, curve in curves:
        section.cautions(curve.z, about="" if label == "All fish" else label)
    if classes := year_classes(stock, found):
        section.text(mortality_sentences.year_class_summary(classes))
        section.figure(
            year_class_chart(classes, views.colour_of(stock)),
            f"Year-class strength of {name}: residuals from the catch curve.",
        )
        section.table(population_tables.correlation_table(classes), f"Correlations with year-class strength of {name}.")
        section.cautions(*classes.cautions)


def _exploitation(section: Section, stock: Stock, name: str, units: Units) -> None:
    if not (rates := harvest.exploitation(stock)):
        return
    section.text(fishery_sentences.mortality_split(stock, units), fishery_sentences.returns_expected(stock))
    section.table(fishery_tables.exploitation_table(stock, units), f"Exploitation of legal {name}.")
    for method, rate in rates.items():
        section.cautions(rate, about=method_label(method))
    if counts := harvest.tag_counts(stock.sample, stock.limit):
        section.table(
            fishery_tables.tag_rate_table(counts, harvest.tag_loss(stock), units),
            f"Tag loss, reporting and release of {name}.",
        )


def angler_survey(section: Section, subject: Subject) -> None:
    creel, colour = creel_of(subject.whole), views.colour_of(subject.whole)
    if creel is None:
        return
    section.text(fishery_sentences.angling_summary(creel, "", subject.units))
    section.figure(
        fishery.period_chart(creel, EFFORTS[:1], "", "", colour) if creel.periods else None,
        "Angler hours by period, with two standard errors.",
    )
    section.figure(
        fishery.catch_by_species_chart(creel, "", colour), "Fish harvested and released, with two standard errors."
    )
    for fate in FATES:
        section.table(
            fishery_tables.creel_table(creel, fate, ""), f"Fish {fate}, with two standard errors in brackets."
        )
    section.cautions(*(creel.total(quantity) for quantity in (*EFFORTS, *FATES)))


def movements(section: Section, subject: Subject) -> None:
    for stock, name in subject.each(section):
        moves = movement.moves(stock.sample)
        section.text(*(fishery_sentences.movement_summary(kind, each, subject.units) for kind, each in moves.items()))
        section.figure(
            tagging.movement_chart(moves, subject.units) if moves else None,
            f"Movement of tagged {name} from where they were tagged.",
        )
        section.table(
            fishery_tables.places_table(movement.places(stock.sample)), f"Where tagged {name} were caught by anglers."
        )
    section.heading("Tag records that failed a check")
    if subject.whole.lake_year.has("fish"):
        section.table(tag_records.record_problems(subject.whole.lake_year), "Tag records that failed a check.")


def comparison(section: Section, subject: Subject) -> None:
    keys = [
        Key("annual_mortality", subject.study.method),
        Key("legal_density"),
        Key("exploitation", harvest.BY_TAGS),
        Key("mean_length"),
    ]
    for stock, name in subject.each(section):
        _rankings(section, subject, stock, keys[: 3 if harvest.exploitation(stock) else None], name)
    section.heading("The whole fishery")
    _rankings(
        section,
        subject,
        subject.whole,
        [Key("angler_hours_per_acre", "creel"), Key("harvest_per_acre", "creel")],
        "all species",
    )


def _rankings(section: Section, subject: Subject, stock: Stock, keys: list[Key], name: str) -> None:
    scope, place = stock.sample.scope, stock.sample.place
    compared = Comparison(subject.study, peers(subject.study, scope, scope.species))
    for key in keys:
        entries = around(known(compared.entries(key)), scope, _MOST_COMPARED)
        if len(entries) > 1 and any(entry.label == place for entry in entries):
            caption = (
                f"{quantity_named(key.quantity).label}, {name} "
                f"({variant_label(key).lower()}), with 95% intervals where known."
            )
            section.figure(
                views.ranking_of(subject.study, entries, key, place, subject.units), caption.replace(" (all)", "")
            )
            section.cautions(*comparison_tables.comparison_cautions(entries))


def methods(section: Section, subject: Subject) -> None:
    section.text(
        "Intervals are 95% intervals; those of the angler survey are two standard errors to each side. "
        "A published figure stands in, marked with its source, only where its inputs are not given."
    )
    for stock, _ in subject.each(section):
        section.text(*_choices_made(stock, subject.units))
    section.heading("Angler survey")
    if isinstance(creel_of(subject.whole), RecordedCreel):
        holidays = formats.listed([f"{day:%d %b %Y}" for day in subject.whole.settings.holidays])
        section.text(
            "Effort and catch are estimated by section, period, day type and mode, and added. "
            "Catch rates are a ratio of means, a mean of ratios or their mix, under the 80% rule.",
            f"These holidays count as weekend days: {holidays}." if holidays else "No holidays were listed.",
        )
    elif creel_of(subject.whole):
        section.text("Totals are taken from the table of estimates, and added over seasons.")


def _choices_made(stock: Stock, units: Units) -> Iterator[str]:
    gears, first, last, _ = stock.sample.filter
    limit = stock.limit
    yield (
        f"The size limit is {formats.size_limit(limit.millimetres, units)}{', assumed' if limit.assumed else ''}."
        if limit
        else "There is no size limit."
    )
    if stock.sample.has("fish"):
        narrowed = (
            (f", from {formats.listed(list(gears))}" if gears else "")
            + (f", from {first}" if first else "")
            + (f", up to {last}" if last else "")
        )
        which = "first captures in the marking sample" if tag_records.has_marks(stock.sample) else "the fish caught"
        yield f"Sizes and ages are of {which}{narrowed}."
    for sex in sexes_with_ages(stock.sample):
        if found := mortality(stock, sex):
            ages = formats.age_range(found.ages.first, found.ages.last, found.ages.excluded)
            zeros = (
                ", as ln(n + 1)" if found.ages.zeros == "plus_one" and found.curve.method.endswith("regression") else ""
            )
            yield (
                f"{formats.SEX_LABELS[sex]}: the {mortality_sentences.method_in_sentence(found.curve.method)} "
                f"method on {ages}{zeros}. {mortality_sentences.why_these_ages(found)}"
            )
    if (found := mortality(stock)) and found.catch.origin == "key":
        yield "Mortality intervals include the error of the age-length key, found by resampling."
    if abundance.has_census(stock, "legal"):
        yield (
            "The single census is Chapman's form of Petersen's, with exact Poisson limits; "
            "the multiple census is Schumacher and Eschmeyer's."
        )
    if harvest.tag_counts(stock.sample, stock.limit):
        loss = harvest.tag_loss(stock)
        yield (
            f"Exploitation from tags allows for {'a measured' if loss.n > 0 else 'an assumed'} tag loss "
            f"of {formats.percent(loss.value)}, and takes "
            f"{formats.percent(stock.settings.reporting_rate)} of recovered tags to be reported."
        )


IN_ORDER = (
    ("Summary", summary),
    ("Fish community", fish_community),
    ("Size structure", size_structure),
    ("Abundance", numbers_of_fish),
    ("Growth", growth_of_fish),
    ("Mortality and recruitment", mortality_and_recruitment),
    ("Angler survey", angler_survey),
    ("Movement", movements),
    ("Comparison with other lakes", comparison),
    ("Methods", methods),
)
