"""Ctrl-C and SIGTERM during a run. Dagster takes both for itself, and reports either as a step that failed."""

import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_STOPS = (signal.SIGINT, signal.SIGTERM)


@contextmanager
def passed_on() -> Iterator[None]:
    """Either signal interrupts the block. Once that has tidied up, the signal has the effect that it would have had.

    So Ctrl-C raises KeyboardInterrupt, and SIGTERM ends the process or reaches the program's own handler.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handlers = {stop: signal.getsignal(stop) for stop in _STOPS}
    # Python writes each signal's number to this socket, whichever handler Dagster has put in place.
    received, sender = socket.socketpair()
    with received, sender:
        for end in (received, sender):
            end.setblocking(False)
        earlier = signal.set_wakeup_fd(sender.fileno(), warn_on_full_buffer=False)
        if handlers[signal.SIGTERM] == signal.SIG_DFL:
            signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            yield
        finally:
            signal.set_wakeup_fd(earlier)
            for stop, handler in handlers.items():
                signal.signal(stop, signal.SIG_DFL if handler is None else handler)
            with suppress(BlockingIOError):
                for number in set(received.recv(4096)).intersection(_STOPS):
                    signal.raise_signal(number)
