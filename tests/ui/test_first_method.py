"""Which catch-curve method the dashboard starts on."""

from pathlib import Path

import pytest

from fishstats import estimates, read_survey, write_survey
from fishstats.study.decisions import Scope
from fishstats.ui.workspace import Workspace
from tests.support import key_survey_csv, row

VERSION_1 = Path(__file__).parents[1] / "fixtures" / "saved_version_1.xlsx"


@pytest.fixture
def workspace():
    workspace = Workspace()
    workspace.add("heron.csv", key_survey_csv().encode())
    return workspace


def reopened(path):
    workspace = Workspace()
    workspace.add(path.name, path.read_bytes())
    return workspace


def test_own_data_start_on_the_mixed_model_and_the_bundled_lakes_alone_on_regression(workspace):
    assert (Workspace().study.method, workspace.study.method) == ("regression", "mixed_model")
    assert workspace.own_lakes().method == "mixed_model"
    workspace.remove(workspace.uploads[0].digest)
    assert workspace.study.method == "regression"


@pytest.mark.parametrize("chosen", [None, "regression", "chapman_robson"])
def test_the_method_on_screen_is_saved(workspace, tmp_path, chosen):
    if chosen:
        workspace.set(Scope(), method=chosen)
    write_survey(workspace.as_saved("Heron", "in"), path := tmp_path / "saved.xlsx")
    expected = chosen or "mixed_model"
    assert workspace.own_lakes().method == reopened(path).study.method == expected
    assert row(estimates(read_survey(path)), "z").method == expected


def test_a_method_chosen_before_the_upload_or_named_in_it_stays():
    chosen, named = Workspace(), Workspace()
    chosen.set(Scope(), method="regression")
    named.add("settings.csv", b"name,value\nmethod,weighted_regression")
    for workspace in (chosen, named):
        workspace.add("heron.csv", key_survey_csv().encode())
    assert (chosen.study.method, named.study.method) == ("regression", "weighted_regression")


def test_a_saved_analysis_that_names_no_method_keeps_regression(workspace, tmp_path):
    write_survey(workspace.own, path := tmp_path / "saved.xlsx")
    opened = reopened(path)
    opened.add("loon.csv", key_survey_csv("Loon").encode())
    assert opened.study.method == "regression"
    assert reopened(VERSION_1).study.method == estimates(read_survey(VERSION_1)).query("quantity == 'z'").method.iloc[0]
