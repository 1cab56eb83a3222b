"""A bad network between a browser and a server on this machine: it delays and it stalls."""

import contextlib
import queue
import socket
import threading
import time
from collections.abc import Callable, Iterator
from urllib.parse import urlsplit


class Proxy:
    def __init__(self, listener: socket.socket, target_port: int) -> None:
        self.address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        self.round_trip_seconds = 0.0  # Half of it each way.
        self.reply_bytes = 0
        self._listener, self._target_port = listener, target_port
        self._replies_flow = threading.Event()
        self._replies_flow.set()

    @contextlib.contextmanager
    def stalled(self) -> Iterator[None]:
        """Requests get through. Replies are held, and then arrive all at once."""
        self._replies_flow.clear()
        try:
            yield
        finally:
            self._replies_flow.set()

    def accept_all(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                browser, _ = self._listener.accept()
                _in_thread(self._connect, browser)

    def _connect(self, browser: socket.socket) -> None:
        with browser, socket.create_connection(("127.0.0.1", self._target_port)) as server:
            for end in (browser, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            requests = _in_thread(self._carry, browser, server, False)
            self._carry(server, browser, True)
            requests.join()

    def _carry(self, source: socket.socket, sink: socket.socket, is_reply: bool) -> None:
        on_the_way: queue.SimpleQueue[tuple[float, bytes]] = queue.SimpleQueue()

        def read() -> None:
            with contextlib.suppress(OSError):
                while data := source.recv(1 << 16):
                    on_the_way.put((time.monotonic() + self.round_trip_seconds / 2, data))
            on_the_way.put((0, b""))

        _in_thread(read)
        with contextlib.suppress(OSError):
            for due, data in iter(on_the_way.get, (0, b"")):
                time.sleep(max(0, due - time.monotonic()))
                if is_reply:
                    self._replies_flow.wait()
                    self.reply_bytes += len(data)
                sink.sendall(data)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)


@contextlib.contextmanager
def proxy_to(address: str) -> Iterator[Proxy]:
    """Only the port of `address` counts: both ends are on loopback."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        proxy = Proxy(listener, urlsplit(address).port or 80)
        _in_thread(proxy.accept_all)
        try:
            yield proxy
        finally:
            with contextlib.suppress(OSError):
                listener.shutdown(socket.SHUT_RDWR)


def _in_thread(function: Callable[..., None], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=function, args=arguments, daemon=True)
    thread.start()
    return thread
