"""The home's log of what was late or failed, and the user's command that passes it on."""

import json
import os
import shlex
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from flexramp.storage.home import Home
from flexramp.upkeep.findings import Finding
from flexramp.vocabulary.words import pacific

COMMAND_VARIABLE = "FLEXRAMP_ALERT_COMMAND"
SHOWN_FOR = timedelta(7)
_LOG = "alerts.jsonl"
_COMMAND_SECONDS = 30


def raise_alert(home: Home, subject: str, dates: str, message: str) -> None:
    """Once for each subject and dates. It is logged first, so a command that fails loses nothing."""
    with home.lock("alerts"):
        if any((alert.subject, alert.dates) == (subject, dates) for _, alert in _logged(home)):
            return
        _append(home, subject, dates, message)
    heading = f"{subject}, {dates}" if dates else subject
    if fault := _notify(f"flexramp: {heading}: {message}\n"):
        with home.lock("alerts"):
            _append(home, COMMAND_VARIABLE, "", f"the alert about {subject} was not passed on: {fault}")


def recent(home: Home) -> list[Finding]:
    return [
        alert._replace(cause=f"{pacific(raised)}: {alert.cause}")
        for raised, alert in _logged(home)
        if datetime.now(UTC) - raised < SHOWN_FOR
    ]


def _logged(home: Home) -> Iterator[tuple[datetime, Finding]]:
    file = home.path / _LOG
    for line in file.read_bytes().splitlines() if file.exists() else ():
        with suppress(ValueError, KeyError, TypeError):  # Cut short by a kill or a full disk.
            entry = json.loads(line)
            raised = datetime.fromisoformat(entry["raised_at"]).astimezone(UTC)
            yield raised, Finding("alert", entry["subject"], entry["dates"], entry["message"], "")


def _append(home: Home, subject: str, dates: str, message: str) -> None:
    now = datetime.now(UTC).isoformat(timespec="seconds")
    line = json.dumps({"raised_at": now, "subject": subject, "dates": dates, "message": message})
    with (home.path / _LOG).open("a+b") as file:
        file.seek(max(file.tell() - 1, 0))
        torn = file.read(1) not in {b"", b"\n"}
        file.write((b"\n" if torn else b"") + line.encode() + b"\n")


def _notify(text: str) -> str:
    """Why it failed, if it did. No shell runs, and the text goes to standard input, so it is never a command."""
    try:
        if command := shlex.split(os.environ.get(COMMAND_VARIABLE, "")):
            subprocess.run(command, input=text.encode(errors="replace"), timeout=_COMMAND_SECONDS, check=True)
    except subprocess.CalledProcessError as error:  # Its own message has the arguments, which may hold a secret.
        return f"the command exited with {error.returncode}"
    except subprocess.TimeoutExpired:
        return f"the command took over {_COMMAND_SECONDS} s"
    except (OSError, ValueError) as error:
        return str(error)
    return ""
