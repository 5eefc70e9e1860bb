"""Visitors without a browser, who speak Streamlit's own protocol.

Ten copies of Chromium would take both cores from the server that is being measured.
"""

import random
import time
from collections.abc import Sequence

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect

MOST_MOVES = 500


class Visitor:
    def __init__(self, socket: ClientConnection, page: str) -> None:
        self._socket, self._page = socket, page
        self._fragment = self._polled = self._answer = self._page_hash = self.slider = ""
        self.errors = 0

    def _send(self, value: float | None = None, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.page_name, state.fragment_id, state.is_auto_rerun = self._page, fragment, bool(fragment)
        state.page_script_hash = self._page_hash
        if value is not None:
            state.widget_states.widgets.add(id=self.slider).double_array_value.data.append(value)
        self._socket.send(message.SerializeToString())

    def _listen(self, until: float, for_answer: bool) -> None:
        """Read messages, and poll as a browser would while the page has work in progress."""
        while time.monotonic() < until:
            try:
                message = ForwardMsg.FromString(self._socket.recv(0.4, decode=False))
            except TimeoutError:
                if self._fragment:
                    self._send(fragment=self._fragment)
                    self._fragment = ""
                continue
            element, kind = message.delta.new_element, message.WhichOneof("type")
            self.errors += element.HasField("exception")
            if kind == "auto_rerun":
                self._polled = message.auto_rerun.fragment_id
            elif element.markdown.body == "All methods have finished.":
                self._fragment = self._polled = ""
            elif kind == "navigation":
                self._page_hash = message.navigation.page_script_hash
            elif element.slider.label.startswith("Job times"):
                self.slider = element.slider.id
            elif element.heading.body.startswith("Best plan"):
                self._answer = element.heading.body
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                self._fragment = self._polled
                if for_answer and self._answer.startswith("Best plan:"):
                    return

    def move(self, value: float | None) -> float:
        """The seconds until the page holds the final best plan."""
        started, self._answer = time.monotonic(), ""
        self._send(value)
        self._listen(started + 30, for_answer=True)
        self.errors += not self._answer.startswith("Best plan:")
        return time.monotonic() - started

    def rest(self, seconds: float) -> None:
        self._listen(time.monotonic() + seconds, for_answer=False)


def browse(
    address: str, page: str, seed: int, seconds: float, values: Sequence[float]
) -> tuple[list[float], int]:
    """Move a slider, look for 1 to 4 s, and so on. Returns the waits and the number of errors."""
    chance, end = random.Random(seed), time.monotonic() + seconds
    waits: list[float] = []
    with connect(f"{address.replace('http', 'ws')}/_stcore/stream", proxy=None, max_size=None) as socket:
        visitor = Visitor(socket, page)
        visitor.move(None)
        while time.monotonic() < end and len(waits) < MOST_MOVES:
            visitor.rest(chance.uniform(1, 4))
            waits.append(visitor.move(chance.choice(values)))
    return waits, visitor.errors
