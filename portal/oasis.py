"""OASIS's two addresses. They need no account, and reach only the public reports."""

import math
import threading
from time import monotonic

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse

from flexramp.publication.queries import answer, answer_to_fault
from flexramp.storage.store import Store

router = APIRouter(prefix="/oasisapi")


class Pacing:
    """When each address may ask again. A refused request does not lengthen the wait."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._last: dict[str, float] = {}

    def wait(self, address: str, seconds_between: float) -> int:
        """Zero if the request may go ahead, else the seconds to wait."""
        with self._lock:
            now = monotonic()
            self._last = {known: when for known, when in self._last.items() if when + seconds_between > now}
            if address in self._last:
                return math.ceil(self._last[address] + seconds_between - now)
            self._last[address] = now
            return 0


@router.get("/SingleZip")
def single_zip(request: Request) -> Response:
    return _reply(request, group=False)


@router.get("/GroupZip")
def group_zip(request: Request) -> Response:
    return _reply(request, group=True)


def _reply(request: Request, *, group: bool) -> Response:
    home, address = request.app.state.home, request.client.host if request.client else ""
    try:
        settings = home.settings().oasis
        if wait := request.app.state.pacing.wait(address, settings.seconds_between_requests):
            page = f"<html><body><p>Too many requests. Try again in {wait} s.</p></body></html>"
            return HTMLResponse(page, 429, {"Retry-After": str(wait)})
        reply = answer(Store(home), request.query_params, group=group, seconds=settings.seconds_to_answer)
    except Exception as error:  # A client of OASIS expects its own form of error, whatever the fault.
        reply = answer_to_fault(error)
    disposition = f"inline; filename={reply.name};"  # Clients look for the closing semicolon.
    return Response(reply.data, media_type="application/zip", headers={"Content-Disposition": disposition})
