import pytest
from hypothesis import HealthCheck, settings

from fishstats import estimates, load_example, read_survey
from fishstats.study.study import study_of

settings.register_profile(
    "quick", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """No test touches the real one."""
    monkeypatch.setenv("FISHSTATS_DATA_DIR", str(tmp_path / "kept"))
    return tmp_path / "kept"


@pytest.fixture(scope="session")
def michigan():
    return study_of(load_example("michigan"))


@pytest.fixture(scope="session")
def michigan_estimates():
    return estimates(load_example("michigan"))


@pytest.fixture
def read(tmp_path):
    """Read files given as text or bytes: one on its own, or several in a dictionary by name."""

    def read_files(files, **options):
        paths = []
        for name, contents in (files if isinstance(files, dict) else {"heron.csv": files}).items():
            paths.append(tmp_path / name)
            paths[-1].write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return read_survey(*paths, **options)

    return read_files
