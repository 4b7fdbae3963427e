"""What the user has chosen and written for one survey's report."""

from collections.abc import Mapping
from dataclasses import dataclass

from fishstats.study.decisions import Scope
from fishstats.study.lake_year import LakeYear
from fishstats.study.study import Study
from fishstats.subjects import ANALYSES
from fishstats.subjects.community.results import catch_by_species
from fishstats.survey.reading.cells import tidy

TITLE, AUTHOR, SPECIES, LEFT_OUT = "title", "author", "species", "left_out"
_MOST_SPECIES = 4  # where none was aged or tagged


@dataclass(frozen=True)
class Choices:
    """Sections are chosen by leaving some out, so that one which new data bring is not missed."""

    title: str
    author: str
    species: tuple[str, ...]
    left_out: tuple[str, ...]
    paragraphs: Mapping[str, tuple[str, ...]]  # by section


def choices_of(study: Study, lake_year: LakeYear) -> Choices:
    whole = Scope(lake_year.lake, lake_year.year)
    parts = {part: texts for (scope, part), texts in study.decisions.report.items() if scope == whole}
    chosen = parts.pop(SPECIES, None)
    species = tuple(name for name in chosen or () if name in lake_year.species)
    if not species and chosen != ():  # none was chosen, or those that were have since been renamed
        species = _main_species(study, whole)
    title, author, left_out = (parts.pop(name, ()) for name in (TITLE, AUTHOR, LEFT_OUT))
    return Choices(" ".join(title), " ".join(author), species, left_out, parts)


def paragraphs(typed: str) -> list[str]:
    """A paragraph for each line, tidied as a saved analysis will bring it back."""
    lines = ([tidy(word) for word in line.split()] for line in typed.splitlines())
    return [" ".join(filter(None, words)) for words in lines if any(words)]


def _main_species(study: Study, whole: Scope) -> tuple[str, ...]:
    """The species that were aged or tagged; or, if none was, the most numerous."""
    sample = study.stock(whole).sample
    catch = catch_by_species(sample)
    names = sorted(sample.lake_year.species, key=lambda name: (name != "Walleye", -catch.get(name, 0)))
    analyses = [ANALYSES[name] for name in ("Catch curve", "Age and growth", "Abundance", "Exploitation")]
    studied = [
        name for name in names if any(each.allowed(study.stock(whole._replace(species=name))) for each in analyses)
    ]
    return tuple(studied or [name for name in names if name in catch][:_MOST_SPECIES])
