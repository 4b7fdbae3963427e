"""Work on the disk, work in a shared dashboard's memory, slow reading, and saving."""

import errno
import json
import subprocess
import sys
import threading
import tomllib
from dataclasses import fields

import pytest
from streamlit.testing.v1 import AppTest

from fishstats.locations import ROOT
from fishstats.study.decisions import Choice, Scope
from fishstats.survey.reading.files import same_survey
from fishstats.survey.reading.outcome import Answers
from fishstats.survey.units import UNITS
from fishstats.ui import desks, kept, launch, save_button, starting
from fishstats.ui.desks import Desk, Desks
from fishstats.ui.view import View
from fishstats.ui.workspace import Workspace
from tests.support import BLACK, key_survey_csv

HERON = Scope("Heron", 2020, "", "Walleye")


def with_heron(desk, lake="Heron"):
    desk.start("Reading", lambda: desk.workspace.add(f"{lake}.csv", key_survey_csv(lake).encode()))
    desk.wait()
    return desk


@pytest.fixture
def desk():
    return with_heron(Desk(Workspace(), on_disk=True))


def reopened(folder):
    again = Desk(Workspace(), on_disk=True)
    again.carry_on(folder)
    return again


def test_kept_work_comes_back_whole(desk):
    workspace = desk.workspace
    workspace.add("settings.csv", b"lake,name,value\nHeron,method,chapman_robson")
    workspace.add("../odd: name?.csv", b"Art,len,Rings\nWalleye,41,3\nWalleye,45,4")
    workspace.answer(workspace.uploads[2].digest, "../odd: name?.csv", length_unit="cm", columns={2: "age"})
    workspace.choose_ages(HERON, "all", Choice(4, None, (5,)))
    workspace.choose_ages(BLACK, "female", Choice(6, 10))
    workspace.set_limit(HERON, 1 / 3, "mm")
    workspace.set(Scope("Heron"), method=None)
    workspace.set_guild("Walleye", "benthivore")
    desk.shown = {"survey": "Heron 2020"}
    desk.keep()
    again = reopened(desk.folder)
    assert same_survey(again.workspace.own, workspace.own)
    assert again.workspace.study.decisions == workspace.study.decisions
    assert (again.workspace.unsaved, again.shown) == (True, desk.shown)


def test_every_kind_of_answer_is_kept():
    given = {
        "columns": {2: "age"},
        "year": 2020,
        "overruled": frozenset({"length"}),
        "keep_implausible": True,
        "keep_cells": frozenset({(4, "len")}),
    }
    by_type = {str: "x", dict: {"a": "b"}, frozenset: frozenset({"a"}), bool: True}
    answers = Answers(
        **{each.name: given.get(each.name) or by_type[type(getattr(Answers(), each.name))] for each in fields(Answers)}
    )
    assert kept._answers(json.loads(json.dumps(kept._answers_entry(answers)))) == answers


def test_an_upload_is_written_once_and_goes_when_it_is_removed(desk, monkeypatch):
    written, write = [], kept.write_atomically
    monkeypatch.setattr(kept, "write_atomically", lambda path, data: (written.append(path.name), write(path, data)))
    desk.workspace.choose_ages(BLACK, "all", Choice(6, 10))
    desk.keep()
    assert written == ["work.json"]
    desk.workspace.remove(desk.workspace.uploads[0].digest)
    desk.keep()
    assert [path.name for path in desk.folder.iterdir()] == ["work.json"]
    desk.start_afresh()
    assert kept.listed() == []


def test_a_full_disk_is_reported_and_leaves_the_earlier_work(desk, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(kept.os, "fsync", full)
        with_heron(desk, "Pine")
    assert desk.not_kept == "no space left on device"
    assert len(list(desk.folder.iterdir())) == 2
    assert [each.name for each in kept.read(desk.folder)[0].uploads] == ["Heron.csv"]
    desk.keep()
    assert (desk.not_kept, kept.listed()[0].files) == ("", ("Heron.csv", "Pine.csv"))


@pytest.mark.parametrize(
    ("pattern", "spoil", "message"),
    [
        ("work.json", lambda text: text[:40], "damaged"),
        ("work.json", lambda text: "[]", "damaged"),
        ("work.json", lambda text: text.replace('"decisions": {}', '"decisions": {"x": 1}'), "damaged"),
        ("work.json", lambda text: text.replace('"format": 1', '"format": 2'), "newer version"),
        ("heron*", lambda text: text.replace("16.5", "61.5"), "damaged"),
    ],
)
def test_damaged_or_newer_work_is_explained_and_left_alone(desk, pattern, spoil, message):
    path = next(desk.folder.glob(pattern))
    path.write_text(spoil(path.read_text()))
    before = {each: each.read_bytes() for each in desk.folder.iterdir()}
    assert [each.folder for each in kept.listed()] == [desk.folder]
    with pytest.raises(kept.KeptError, match=message):
        reopened(desk.folder)
    assert {each: each.read_bytes() for each in desk.folder.iterdir()} == before


def test_two_dashboards_never_write_over_each_other(desk):
    other = with_heron(reopened(desk.folder), "Pine")
    with_heron(desk, "Birch")
    assert {each.files[1] for each in kept.listed()} == {"Pine.csv", "Birch.csv"}
    other.carry_on(desk.folder)
    assert len(kept.listed()) == 2


def test_the_commands_files_are_kept_once_there_is_work_on_them(tmp_path, monkeypatch):
    (tmp_path / "Heron").mkdir()
    (tmp_path / "Heron" / "2020.csv").write_text("species,length,age\nWalleye,16,3")
    monkeypatch.setattr(starting, "_opened", [])
    starting.open_files([tmp_path / "Heron"], {"length_unit": "in"}, keep_copies=True)
    desk = Desks().find("a", on_disk=True)
    desk.keep()
    assert kept.listed() == []
    desk.workspace.set_limit(HERON, 18, "in")
    desk.keep()
    (tmp_path / "Heron" / "2020.csv").unlink()
    assert same_survey(kept.read(desk.folder)[0].own, desk.workspace.own)


def test_only_work_that_is_open_in_no_tab_is_offered():
    held = Desks()
    first, second = with_heron(held.find("a", on_disk=True)), held.find("b", on_disk=True)
    held.arrive(first)
    assert held.on_offer(second) == []
    held.leave(first)
    assert [each.files for each in held.on_offer(second)] == [("Heron.csv",)]
    assert held.on_offer(held.find("c", on_disk=False)) == []


def test_a_shared_dashboard_holds_work_for_its_time_and_within_its_total(monkeypatch, data_folder):
    held = Desks()
    visitors = {token: with_heron(held.find(token, on_disk=False)) for token in "abcd"}
    monkeypatch.setattr(desks, "MOST_BYTES_HELD", 2.5 * visitors["a"].bytes_held)

    def still_held():
        return "".join(token for token, desk in visitors.items() if held.find(token, on_disk=False) is desk)

    for desk in (*visitors.values(), visitors["a"]):
        held.arrive(desk)
    for desk in visitors.values():
        held.leave(desk)
    assert still_held() == "acd"  # a has another tab open
    for token, minutes in (("a", 61), ("c", 61), ("d", 59)):
        visitors[token].left -= 60 * minutes
    held.tidy()
    assert still_held() == "ad"
    assert not data_folder.exists()


def test_what_a_slow_reading_says_outlasts_later_clicks():
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
    app.session_state["workspace"] = Workspace()
    app.switch_page("pages/your_data.py").run()
    clicked = threading.Event()
    app.file_uploader[0].set_value([("old.mdb", b"x", "text/plain"), ("a.csv", key_survey_csv().encode(), "text/csv")])
    app.session_state["desk"].start("Reading", lambda: clicked.wait(0.6))
    for page in ("your_data", "catch_curve", "your_data"):
        app.switch_page(f"pages/{page}.py").run()
        assert "Access database" in app.error[0].value
    assert [each.name for each in app.session_state["workspace"].uploads] == ["a.csv"]
    assert app.session_state["survey"] == "Heron 2020"


def tab(page, **address):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
    app.session_state["token"] = page  # as its cookie would
    app.query_params.update(address)
    return app.switch_page(f"pages/{page}.py").run()


def test_typed_counts_outlast_a_reload():
    first = tab("abundance", abundance_tab="Type in counts")
    first.number_input(key="typed Recaptured").set_value(66).run()
    assert tab("abundance", abundance_tab="Type in counts").metric[0].value == "1,500"  # 501 x 201 / 67


def test_a_bookmarks_ages_are_not_work_but_outlast_a_dropped_connection():
    app = tab("catch_curve", survey="Black Lake 2005", ages="6-10")
    desks.DESKS.leave(desks.DESKS.find("catch_curve", on_disk=False))
    assert desks.DESKS.find("catch_curve", on_disk=False).workspace.empty
    assert app.run().slider[0].value == (6, 10)


def test_a_fault_while_reading_is_shown_and_loses_nothing(desk):
    def exhausted():
        raise MemoryError

    desk.start("Reading big.csv", exhausted)
    desk.wait()
    assert desk.messages[0][1].startswith("Reading big.csv failed: there is not enough memory.")
    assert len(desk.workspace.uploads) == 1


def test_work_is_saved_only_once_its_file_is_built(desk, monkeypatch):
    workspace, saving, build = desk.workspace, save_button.Saving(), save_button.saved_bytes
    view = View(workspace, workspace.study.stock(HERON), "all", UNITS["in"], presenting=False)

    def failing(_):
        assert saving.busy
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(save_button, "saved_bytes", failing)
    saving.click()
    with pytest.raises(OSError, match="No space"):
        saving.build(view)
    assert (workspace.unsaved, saving.busy) == (True, False)
    assert "not saved: no space left" in saving.problem

    monkeypatch.setattr(save_button, "saved_bytes", lambda _: workspace.set_limit(HERON, 18, "in"))
    saving.build(view)
    assert workspace.unsaved  # the limit was set too late to be in the file

    monkeypatch.setattr(save_button, "saved_bytes", build)
    with monkeypatch.context() as patch:
        patch.setattr(save_button, "_BROWSERS_PATIENCE", 0)
        late = saving.build(view)
    assert workspace.unsaved
    assert saving.build(view) is late
    assert (workspace.unsaved, saving.problem) == (False, "")


def test_the_command_passes_only_documented_options():
    documented = subprocess.run([sys.executable, "-m", "streamlit", "config", "show"], capture_output=True, text=True)
    names = {flag.partition("=")[0].rpartition(".")[2] for flag in launch.flags("localhost", 1)}
    assert {name for name in {*names, "hideWelcomeMessage"} if f"{name} =" in documented.stdout} == names


def test_a_setting_that_streamlit_no_longer_has_does_not_stop_it(tmp_path):
    """postScriptGC is not a documented setting, so it is in the file, where an unknown one is passed over."""
    settings = (ROOT / ".streamlit" / "config.toml").read_text()
    assert tomllib.loads(settings)["runner"]["postScriptGC"] is False
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text(settings.replace("postScriptGC", "noSuchSetting"))
    program = "import streamlit; print(streamlit.get_option('runner.magicEnabled'))"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, cwd=tmp_path).stdout.strip() == b"False"
