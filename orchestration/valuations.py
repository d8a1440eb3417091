"""Valuing a resource in a home: storing the request, and running the job that answers it."""

from dataclasses import replace

from flexramp.stages import staleness
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.studies.value.question import Question
from flexramp.studies.value.valuation import Valuation
from orchestration.runner import run_job


def value(home: Home, question: Question) -> Valuation:
    from assets.steps import Workspace  # The demo imports this module before it has started what runs meanwhile.
    from assets.value.asking import request_for

    request = request_for(Workspace.of(home), question)
    with home.lock("ingest"):
        request.record(Store(home))
    run_job(home, "value", question.first, question.last)
    if request.price_source == "own":
        request = replace(request, notes=(*request.notes, *staleness.notes(home, ["prices"], question.days)))
    return Valuation.read(Store(home), request)
