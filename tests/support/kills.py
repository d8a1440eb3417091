"""A full run of the small system in a process of its own, which may kill itself part-way."""

import multiprocessing
import os
import signal
import sys
import threading
from itertools import count

from flexramp.ingestion.ingest import ingest
from orchestration import runner
from tests.support import small_system

_CHANGES = {"os.rename", "os.remove", "os.link", "os.mkdir"}
_NETWORK = {"socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto"}
_processes = multiprocessing.get_context("forkserver")
_processes.set_forkserver_preload(["assets", "orchestration.definitions", "assets.filled", "dbt.cli.main"])


def full_run(inputs, home, after_changes=0, delay=0.0):
    """Returns its exit code, how many changes to files it began, and how often it reached for the network.

    With `after_changes` it is killed `delay` seconds after it begins that many. Most time goes on arithmetic, when a
    kill can do little harm, so moments are counted in changes.
    """
    changes, contacts = _processes.Value("i", lock=False), _processes.Value("i", lock=False)
    process = _processes.Process(target=_run, args=(inputs, home, after_changes, delay, changes, contacts))
    process.start()
    process.join()
    return process.exitcode, changes.value, contacts.value


def _run(inputs, home, after_changes, delay, changes, contacts):
    numbers = count(1)

    def die():
        os.kill(os.getpid(), signal.SIGKILL)

    def watch(event, arguments):
        contacts.value += event in _NETWORK
        if event in _CHANGES and not (event == "os.mkdir" and os.path.exists(arguments[0])):
            changes.value = number = next(numbers)
            if number == after_changes:
                threading.Timer(delay, die).start() if delay else die()

    sys.addaudithook(watch)
    opened = small_system.new_home(home)
    ingest(opened, [inputs])
    runner.run_job(opened, "all", small_system.DAY, small_system.DAY)
