"""A visitor who speaks Streamlit's protocol directly. Twenty-five browsers would measure Chromium, not the server."""

import re
import time
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect
from websockets.typing import Subprotocol

_PATIENCE = 120


class Visitor:
    def __init__(self, address: str) -> None:
        self._address, self._http = address, requests.Session()
        self._http.trust_env = False
        self._http.get(f"{address}/_stcore/health", timeout=_PATIENCE)
        self._token = self._http.cookies.get("_streamlit_xsrf") or ""
        self._cookies = f"_streamlit_xsrf={self._token}"
        self._session = self._query = ""
        self.elements: dict[str, list[Any]] = {}
        self.received = b""
        self._socket = self._connect()

    def _connect(self) -> ClientConnection:
        return connect(
            f"{self._address.replace('http', 'ws', 1)}/_stcore/stream",
            subprotocols=[Subprotocol("streamlit"), Subprotocol(self._token)],
            additional_headers={"Cookie": self._cookies},
            proxy=None,
            max_size=None,
            open_timeout=_PATIENCE,
        )

    def reload(self, page: str) -> float:
        """Come back as a new session, with only the cookie that the page set."""
        cookie = re.search(rb"document.cookie = '([^;]+);", self.received)
        assert cookie
        self._cookies = f"_streamlit_xsrf={self._token}; {cookie[1].decode()}"
        self.leave()
        self._socket, self._query = self._connect(), ""
        return self.run(page)

    def run(self, page: str, *widgets: WidgetState) -> float:
        """Run a page to its end, and return the seconds that took."""
        message = BackMsg()
        message.rerun_script.page_name, message.rerun_script.query_string = page, self._query
        message.rerun_script.widget_states.widgets.extend(widgets)
        self.elements, self.received, start = {}, b"", time.perf_counter()
        self._socket.send(message.SerializeToString())
        while self._until("script_finished").script_finished != ForwardMsg.FINISHED_SUCCESSFULLY:
            pass
        return time.perf_counter() - start

    def upload(self, name: str, data: bytes) -> None:
        self.run("your_data")
        state, message = WidgetState(id=self.elements["file_uploader"][0].id), BackMsg()
        message.file_urls_request.request_id, message.file_urls_request.session_id = "1", self._session
        message.file_urls_request.file_names.append(name)
        self._socket.send(message.SerializeToString())
        urls = self._until("file_urls_response").file_urls_response.file_urls[0]
        headers = {"X-Xsrftoken": self._token}
        self._http.put(
            self._address + urls.upload_url, files={"file": (name, data)}, headers=headers, timeout=_PATIENCE
        ).raise_for_status()
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(data), file_id=urls.file_id, file_urls=urls
        )
        self.run("your_data", state)

    def slide(self, first: int, last: int) -> float:
        state = WidgetState(id=self.elements["slider"][0].id)
        state.double_array_value.data.extend((first, last))
        return self.run("catch_curve", state)

    def leave(self) -> None:
        self._socket.close()

    def _until(self, wanted: str) -> ForwardMsg:
        while True:
            data = self._socket.recv(_PATIENCE)
            assert isinstance(data, bytes)
            message: ForwardMsg = ForwardMsg.FromString(data)
            kind, self.received = message.WhichOneof("type"), self.received + data
            if kind == "new_session":
                self._session = message.new_session.initialize.session_id
            elif kind == "page_info_changed":
                self._query = message.page_info_changed.query_string
            elif kind == "delta" and (name := message.delta.new_element.WhichOneof("type")):
                self.elements.setdefault(name, []).append(getattr(message.delta.new_element, name))
            if kind == wanted:
                return message
