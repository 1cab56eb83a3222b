"""How busy the server is with other visitors. Frames ahead only use time that is spare."""

import threading
import time

WINDOW_SECONDS = 3.0
BUSY_SHARE = 0.25


class Load:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._answers: list[tuple[float, float, str]] = []  # End, seconds, visitor.

    def note(self, visitor: str, seconds: float) -> None:
        with self._lock:
            self._answers = [*self._recent(), (time.monotonic(), seconds, visitor)]

    def has_room_for(self, visitor: str) -> bool:
        others = sum(seconds for _, seconds, who in self._recent() if who != visitor)
        return others < BUSY_SHARE * WINDOW_SECONDS

    def _recent(self) -> list[tuple[float, float, str]]:
        since = time.monotonic() - WINDOW_SECONDS
        return [answer for answer in self._answers if answer[0] > since]


LOAD = Load()
