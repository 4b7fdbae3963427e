import contextlib
from unittest import mock

import pytest

_SEARCH = "streamlit.components.v2.component_manager.BidiComponentManager.discover_and_register_components"


@pytest.fixture(scope="module", autouse=True)
def no_search_for_components():
    """Each new AppTest looks through every installed package for components, which takes longer than its page."""
    with contextlib.ExitStack() as patches:
        with contextlib.suppress(AttributeError, ImportError):  # another Streamlit: the tests are only slower
            patches.enter_context(mock.patch(_SEARCH))
        yield
