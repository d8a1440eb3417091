"""The processes in which searches run, as the system lists them."""

import subprocess


def searchers():
    """Each live search process, with all of its ancestors."""
    listing = subprocess.run(["ps", "-Aww", "-o", "pid=,ppid=,args="], capture_output=True, text=True, check=True)
    processes = [line.split(None, 2) for line in listing.stdout.splitlines()]
    parents = {int(pid): int(parent) for pid, parent, _ in processes}

    def ancestors(pid):
        return {parents[pid], *ancestors(parents[pid])} if pid in parents else set()

    return {int(pid): ancestors(int(pid)) for pid, _, command in processes if "market/searcher.py" in command}


def searchers_under(pid):
    return {searcher for searcher, ancestors in searchers().items() if pid in ancestors}
