"""Valuing a resource in a home: storing the request, and running the job that answers it."""

from collections.abc import Sequence
from dataclasses import replace

from flexramp.stages import staleness
from flexramp.storage.home import Home
from flexramp.studies.value.question import Question
from flexramp.studies.value.valuation import Valuation
from orchestration.runner import run_job


def value(home: Home, question: Question) -> Valuation:
    return value_together(home, [question])[0]


def value_together(home: Home, questions: Sequence[Question]) -> list[Valuation]:
    """Questions about the same trade dates, in one run."""
    from assets.steps import Workspace  # Late, since these take seconds to import.
    from assets.value.asking import request_for

    workspace, days = Workspace.of(home), questions[0].days
    requests = [request_for(workspace, question) for question in questions]
    with home.lock("ingest"):
        for request in requests:
            request.record(workspace.store)
    run_job(home, "value", days[0], days[-1])
    on_own_prices = any(request.price_source == "own" for request in requests)
    stale = staleness.notes(home, ["prices"], days) if on_own_prices else []
    return [Valuation.read(workspace.store, replace(each, notes=(*each.notes, *stale))) for each in requests]
