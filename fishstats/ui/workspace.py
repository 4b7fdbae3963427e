"""What one visitor has open: the bundled lakes, their own files, and their decisions."""

import copy
import threading
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from fishstats.methods.names import RECOMMENDED
from fishstats.simulation.lake import simulate_lake
from fishstats.study.decisions import USERS_OWN, Choice, Decisions, Scope, SizeLimit, as_survey
from fishstats.study.holdings import Holding, Holdings
from fishstats.study.lake_year import LakeYear
from fishstats.study.study import Study, study_of
from fishstats.survey.doubts import Doubt, questions_in
from fishstats.survey.errors import SurveyError
from fishstats.survey.examples import michigan
from fishstats.survey.reading.files import kept_apart, same_survey, survey_of
from fishstats.survey.reference import is_simulated
from fishstats.survey.settings import setting_text
from fishstats.survey.survey import Survey, combine, data_of, lakes_in, only_lakes
from fishstats.survey.tables import CATCHES, DECISIONS
from fishstats.ui import explanations
from fishstats.ui.opened_files import Upload, with_file
from fishstats.ui.renaming import following

_Given = ParamSpec("_Given")
_Result = TypeVar("_Result")
_FIRST_LOAD = threading.Lock()


@cache
def examples() -> Survey:
    return combine([michigan(), simulate_lake().survey])


def example_study() -> Study:
    """Shared by all visitors, with the results that it remembers. It never holds anything of theirs."""
    with _FIRST_LOAD:
        return _example_study()


@cache
def _example_study() -> Study:
    return study_of(examples())


@cache
def _example_holdings() -> Holdings:
    return Holdings(examples())


@cache
def _no_holdings() -> Holdings:
    return Holdings(Survey())


def _one_at_a_time(
    method: Callable[Concatenate["Workspace", _Given], _Result],
) -> Callable[Concatenate["Workspace", _Given], _Result]:
    """A browser's tabs share its workspace, and each runs in a thread of its own."""

    @wraps(method)
    def locked(workspace: "Workspace", /, *arguments: _Given.args, **options: _Given.kwargs) -> _Result:
        with workspace.lock:
            return method(workspace, *arguments, **options)

    return locked


class Workspace:
    """Its parts are replaced and never changed in place, so that a copy is a snapshot."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.uploads: tuple[Upload, ...] = ()
        self.own = Survey()
        self.questions: list[tuple[Doubt, Upload]] = []
        self.edits = Decisions()
        self.unsaved = False
        self.own_study, self.holdings = study_of(self.own), _no_holdings()
        self._base = self.study = example_study()

    @classmethod
    def of(cls, uploads: tuple[Upload, ...], edits: Decisions, unsaved: bool) -> "Workspace":
        workspace = cls()
        workspace._load(uploads)
        workspace._edit(edits)
        workspace.unsaved = unsaved
        return workspace

    @_one_at_a_time
    def snapshot(self) -> "Workspace":
        snapshot = copy.copy(self)
        snapshot.lock = threading.RLock()
        return snapshot

    @_one_at_a_time
    def become(self, other: "Workspace") -> None:
        vars(self).update(vars(other), lock=self.lock)

    @property
    def empty(self) -> bool:
        return not self.uploads and self.edits == Decisions()

    def surveys(self) -> list[LakeYear]:
        """What the picker offers: all of the user's own, then the bundled surveys that have a catch."""
        bundled = [each for each in example_study().lake_years.values() if each.has(*CATCHES)]
        return [*self.own_study.lake_years.values(), *sorted(bundled, key=lambda each: is_simulated(each.lake))]

    def holdings_of(self, lake: str) -> list[Holding]:
        return self.holdings.of_lake(lake) or _example_holdings().of_lake(lake)

    def own_lakes(self) -> Study:
        """The user's lakes alone. Their files' ages and limits outrank changes made since."""
        decisions = self.study.decisions | self._file_decisions()
        return replace(self.study, lake_years=self.own_study.lake_years, decisions=decisions)

    # Files

    def add(self, name: str, data: bytes) -> str:
        """Add a file, and say what became of it. If it raises SurveyError, nothing has changed."""
        uploads, message = with_file(self.uploads, name, data)
        self._include(uploads)
        return message

    def add_all(self, files: Iterable[tuple[str, bytes]]) -> list[str | SurveyError]:
        """Add files, and put them together once. Each gets what `add` would say or raise."""
        uploads, outcomes = self.uploads, list[str | SurveyError]()
        for name, data in files:
            try:
                uploads, message = with_file(uploads, name, data)
                outcomes.append(message)
            except SurveyError as error:
                outcomes.append(error)
        self._include(uploads)
        return outcomes

    def include(self, *uploads: Upload) -> None:
        self._include((*self.uploads, *uploads))

    @_one_at_a_time
    def _include(self, uploads: tuple[Upload, ...]) -> None:
        new = [each for each in uploads if each not in self.uploads]
        if not new:
            return
        before, was_unsaved = self.own_study.decisions, self.unsaved
        self._load(uploads)
        # A saved analysis brings back its own decisions, over any made since.
        brought = self.own_study.decisions.without(before)
        self._edit(
            self.edits | brought.only(lambda _, value: not isinstance(value, Choice) or value.source == USERS_OWN)
        )
        self.unsaved = was_unsaved or any(each.usable and not each.reading.saved for each in new)

    def answer(self, digest: str, sheet: str, **changes: Any) -> None:
        self.revise({digest}, lambda upload: upload.answered(sheet, changes), changes)

    @_one_at_a_time
    def revise(
        self, digests: Collection[str], revised: Callable[[Upload], Upload], names: Mapping[str, Any] | None = None
    ) -> None:
        """Read these uploads another way. Decisions follow a lake, year or species that gets one of the `names`."""
        before = set(self.own_study.scopes())
        self._load(tuple(revised(each) if each.digest in digests else each for each in self.uploads))
        self._edit(following(self.edits, before, set(self.own_study.scopes()), names or {}))

    @_one_at_a_time
    def remove(self, digest: str) -> None:
        before = self.own_study.decisions
        self._load(tuple(each for each in self.uploads if each.digest != digest))
        lakes = {"", *(lake for lake, _ in self._base.lake_years)}
        self._edit(
            self.edits.without(before.without(self.own_study.decisions)).only(lambda scope, _: scope.lake in lakes)
        )
        self.unsaved = not self.empty

    def _load(self, uploads: tuple[Upload, ...]) -> None:
        usable = [each for each in uploads if each.usable]
        fixed = [
            reading
            for each in usable
            for reading in each.reading.readings
            if each.answers_for(reading.sheet.where).table
        ]
        own = _without_examples(survey_of([each.settled for each in usable], fixed))
        own = kept_apart(own, lakes_in(examples()), "your data")
        self.uploads, self.own, self.own_study, self.holdings = uploads, own, study_of(own), Holdings(own)
        self.questions = _with_their_files(questions_in(own), usable)
        # The user's own age choices are kept among the edits, so that "back to the suggestion" can undo them.
        self._base = example_study() | replace(self.own_study, decisions=self._first_method() | self._file_decisions())

    def _first_method(self) -> Decisions:
        """Own data start on the recommended method. A saved analysis that names none was made with regression."""
        is_new = self.own_study.lake_years and not any(each.reading.saved for each in self.uploads)
        return Decisions(settings={(Scope(), "method"): RECOMMENDED} if is_new else {})

    def _file_decisions(self) -> Decisions:
        return replace(self.own_study.decisions, choices=self.own_study.decisions.starting)

    # Decisions

    @_one_at_a_time
    def choose_ages(self, scope: Scope, sex: str, choice: Choice | None) -> None:
        """None goes back to the report's ages, or the suggestion."""
        choices = {key: each for key, each in self.edits.choices.items() if key != (scope, sex)}
        self._edit(replace(self.edits, choices=choices | ({(scope, sex): choice} if choice else {})))

    def starting_ages(self, scope: Scope, sex: str) -> Choice | None:
        return self._base.decisions.choice(scope, sex)

    @_one_at_a_time
    def set_limit(self, scope: Scope, length: float, unit: str) -> None:
        self._edit(self.edits | Decisions(limits={scope._replace(section=""): SizeLimit(length, unit)}))

    @_one_at_a_time
    def set_guild(self, species: str, guild: str) -> None:
        self._edit(self.edits | Decisions(guilds={Scope(species=species): guild}))

    @_one_at_a_time
    def set_report(self, scope: Scope, part: str, texts: Iterable[str]) -> None:
        self._edit(self.edits | Decisions(report={(scope, part): tuple(texts)}))

    @_one_at_a_time
    def set(self, /, scope: Scope, **settings: object) -> None:
        """None clears a setting."""
        texts = {(scope, name): "" if value is None else setting_text(value) for name, value in settings.items()}
        self._edit(self.edits | Decisions(settings=texts))

    def _edit(self, edits: Decisions) -> None:
        self.edits, self.unsaved = edits, True
        self.study = replace(self._base, decisions=self._base.decisions | edits)

    # Saving

    @_one_at_a_time
    def mark_saved(self, snapshot: "Workspace") -> None:
        """Changes that were made while the snapshot was being written are not in its file."""
        self.unsaved = self.unsaved and self.study is not snapshot.study

    def as_saved(self, current_lake: str, units: str) -> Survey:
        """The user's data and decisions, with each bundled lake that they changed, so that the file stands alone."""
        bundled = lakes_in(examples())
        included = (self.edits.lakes() | ({current_lake} if not lakes_in(self.own) else set())) & bundled
        decided = example_study().decisions.only(lambda scope, _: scope.lake in included) | self._first_method()
        decided |= self._file_decisions() | self.edits | Decisions(settings={(Scope(), "units"): units})
        explained = explanations.as_survey(explanations.explained_by(self.uploads))
        return combine([data_of(self.own), data_of(only_lakes(examples(), included)), as_survey(decided), explained])


def _with_their_files(doubts: list[Doubt], uploads: list[Upload]) -> list[tuple[Doubt, Upload]]:
    saved = {doubt: upload for upload in uploads for doubt in upload.saved_questions}
    sheets = ((each.sheet, upload) for upload in uploads for each in upload.reading.readings)
    read = {origin: upload for sheet, upload in sheets for origin in (sheet.where, sheet.file)}
    found = ((doubt, saved.get(doubt._replace(answer="")) or read.get(doubt.origin)) for doubt in doubts)
    return [(doubt, upload) for doubt, upload in found if upload]


def _without_examples(survey: Survey) -> Survey:
    """A saved copy of a bundled lake is that lake, not a namesake: only its decisions are kept."""
    copies = {
        lake
        for lake in lakes_in(survey) & lakes_in(examples())
        if same_survey(*(data_of(only_lakes(each, {lake})) for each in (survey, examples())))
    }
    if not copies:
        return survey
    tables = {
        name: table if name in DECISIONS else table[~table["lake"].isin(copies)]
        for name, table in survey.tables.items()
    }
    return Survey(tables, survey.notes)
