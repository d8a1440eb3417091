"""A process of its own for OR-Tools' search, which nothing can interrupt in HiGHS, short of ending the process.

The process serves one search after another, and is killed when Ctrl-C or any other exception reaches whoever waits for
it. This file is also its program, so it imports nothing of flexramp's.
"""

import atexit
import os
import socket
import subprocess
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection

from ortools.math_opt import callback_pb2, model_parameters_pb2, model_pb2, parameters_pb2, result_pb2

_POLL_SECONDS = 0.2  # A signal that another thread receives does not end a wait.
Listener = Callable[[list[str]], None]  # It is given the new lines of the log, if any, several times a second.


class SearchError(RuntimeError):
    """OR-Tools refused the program, or its process ended."""


class _Searcher:
    def __init__(self) -> None:
        ours, theirs = socket.socketpair()
        with theirs:
            theirs.setblocking(True)  # Whatever default timeout the calling program has set.
            ours.setblocking(True)
            self._connection = Connection(ours.detach())
            self._process = subprocess.Popen(
                [sys.executable, "-P", __file__, str(theirs.fileno()), str(os.getpid())],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,  # HiGHS prints a stray line now and then, which would spoil a command's JSON.
                pass_fds=[theirs.fileno()],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
                start_new_session=True,  # Ctrl-C is for the parent, which may have a use of its own for it.
            )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, request: list[bytes | int], listen: Listener) -> bytes | str:
        try:
            self._connection.send(request)
            while True:
                message = self._connection.recv() if self._connection.poll(_POLL_SECONDS) else []
                if not isinstance(message, list):
                    return message
                listen(message)
        except (EOFError, ConnectionError) as error:
            cause = f"its process ended with status {self._process.wait()}; it may need more memory"
            raise SearchError(cause) from error

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()
        self._connection.close()


_idle: dict[int, list[_Searcher]] = defaultdict(list)  # By process, since a forked one must not use its parent's.


def search(
    model: model_pb2.ModelProto,
    parameters: parameters_pb2.SolveParametersProto,
    extras: model_parameters_pb2.ModelSolveParametersProto,
    solver_type: int = parameters_pb2.SOLVER_TYPE_HIGHS,
    listen: Listener = lambda lines: None,
) -> result_pb2.SolveResultProto:
    request = [*(message.SerializeToString() for message in (model, parameters, extras)), solver_type]
    searcher = _take()
    try:
        answer = searcher.ask(request, listen)
    except BaseException:
        searcher.kill()
        raise
    _idle[os.getpid()].append(searcher)
    if isinstance(answer, str):
        raise SearchError(answer)
    return result_pb2.SolveResultProto.FromString(answer)


@atexit.register
def stop() -> None:
    """End the idle processes, which frees their memory and adds their processor time to `os.times`."""
    for searcher in _idle.pop(os.getpid(), ()):
        searcher.kill()


def _take() -> _Searcher:
    """Threads that search at once get one each."""
    try:
        searcher = _idle[os.getpid()].pop()
    except IndexError:
        return _Searcher()
    return searcher if searcher.is_alive else _Searcher()


def _end_with(parent: int) -> None:
    """A parent that is killed cannot end this process."""
    while os.getppid() == parent:
        time.sleep(_POLL_SECONDS)
    os._exit(1)


def _serve(connection: Connection) -> None:
    from ortools.math_opt.core.python import solver

    while True:
        model, parameters, extras, solver_type = connection.recv()
        try:
            answer = solver.solve(
                model_pb2.ModelProto.FromString(model),
                solver_type,
                parameters_pb2.SolverInitializerProto(),
                parameters_pb2.SolveParametersProto.FromString(parameters),
                model_parameters_pb2.ModelSolveParametersProto.FromString(extras),
                lambda lines: connection.send(list(lines)),
                callback_pb2.CallbackRegistrationProto(),
                None,
                None,
            ).SerializeToString()
        except Exception as error:
            answer = str(error) or type(error).__name__
        connection.send(answer)


if __name__ == "__main__":
    threading.Thread(target=_end_with, args=(int(sys.argv[2]),), daemon=True).start()
    with suppress(EOFError, ConnectionError):  # The parent has gone.
        _serve(Connection(int(sys.argv[1])))
