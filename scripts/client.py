"""A visitor without a browser: it sends the page's own messages over Streamlit's websocket."""

import json
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect


def connection_to(address: str) -> Any:
    url = address.replace("http", "ws", 1) + "/_stcore/stream"
    return connect(url, max_size=None, proxy=None)


class Client:
    def __init__(self, connection: ClientConnection, query: str = "") -> None:
        self._connection, self._query = connection, query
        self._surface = self._fragment = self._page = ""
        self._batches = 0
        self.data: dict[str, Any] = {}  # What the page was last given to show.
        self._exchange(BackMsg())

    def send(self, *calls: list[Any], stop: bool = False) -> None:
        """Returns at the first answer, also if the server is still busy."""
        self._batches += 1
        batch = {"id": ["client", self._batches], "calls": calls, "stop": stop, "ahead": 1}
        message = BackMsg()
        message.rerun_script.fragment_id = self._fragment
        message.rerun_script.widget_states.widgets.add(
            id=f"$$STREAMLIT_INTERNAL_KEY_{self._surface}__events",
            json_trigger_value=json.dumps([{"event": "batch", "value": batch}]),
        )
        self._exchange(message)

    def do(self, *calls: list[Any]) -> None:
        self.send(*calls)
        while self.data["busy"]:
            self.send()
        if "toast error" in self.data["html"]:
            raise RuntimeError(self.data["html"][:300])

    def _exchange(self, message: BackMsg) -> None:
        message.rerun_script.query_string = self._query
        message.rerun_script.page_script_hash = self._page
        self._connection.send(message.SerializeToString())
        while True:
            answer = ForwardMsg.FromString(self._connection.recv(timeout=120, decode=False))
            element = answer.delta.new_element
            if element.HasField("exception"):
                raise RuntimeError(element.exception.message)
            if element.bidi_component.component_name == "pocdcl_surface":
                self._surface, self._fragment = element.bidi_component.id, answer.delta.fragment_id
                self._page = answer.metadata.active_script_hash
                self.data = json.loads(element.bidi_component.json)
            early = answer.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
            if answer.HasField("script_finished") and not early:
                return
