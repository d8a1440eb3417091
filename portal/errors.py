"""Failures, as pages that say what to do next."""

import logging
from datetime import date
from urllib.parse import quote, urlencode

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import RedirectResponse
from starlette.exceptions import HTTPException

from flexramp.vocabulary.errors import FlexrampError, InputError
from flexramp.vocabulary.trade_calendar import FIRST_TRADE_DATE
from portal import filters, login
from portal.guards import HEADERS, session_has_ended
from portal.page import LAST_DATE, PageRequest
from portal.viewer import LogInNeeded

_TITLES = {403: "Not open to you", 404: "Not found", 405: "Not possible here", 500: "Something went wrong"}


def install(app: FastAPI) -> None:
    @app.exception_handler(LogInNeeded)
    def log_in_first(request: Request, error: LogInNeeded) -> Response:
        return login.detour(request, error.typed)

    @app.exception_handler(HTTPException)
    def refused(request: Request, error: HTTPException) -> Response:
        if error.status_code == 404 and error.detail != "Not Found" and session_has_ended(request):
            return login.detour(request)  # To the public, what is private does not exist.
        detail = "There is no page at this address." if error.detail == "Not Found" else error.detail
        response = _page(request, error.status_code, detail)
        response.headers.update(error.headers or {})
        return response

    @app.exception_handler(RequestValidationError)
    def malformed(request: Request, error: RequestValidationError) -> Response:
        return _page(request, 422, *(f"{fault['loc'][-1]}: {fault['msg']}." for fault in error.errors()))

    @app.exception_handler(FlexrampError)
    def unworkable(request: Request, error: FlexrampError) -> Response:
        if isinstance(error, InputError):  # A damaged file of the server's: its name is for the log alone.
            logging.getLogger("flexramp").error("%s", error)
            return failed(request, error)
        return _page(request, 422, str(error))

    @app.exception_handler(Exception)
    def failed(request: Request, _: Exception) -> Response:
        response = _page(request, 500, "The portal could not make this page. The server's log has the cause.")
        response.headers.update(HEADERS)  # An unforeseen failure is answered outside the middleware.
        return response


def _page(request: Request, status: int, *messages: str) -> Response:
    is_refusal = request.method == "GET" and status in (404, 422)
    if is_refusal and (retry := filters.without_refused(request.query_params, messages)):
        return RedirectResponse(f"{quote(request.url.path)}?{urlencode(retry)}", 303)
    title = _TITLES.get(status, "That request cannot be used")
    return PageRequest(request, _date_asked(request)).render(
        "error.html", status, title=title, status=status, messages=messages
    )


def _date_asked(request: Request) -> date | None:
    """So that the menu keeps to it."""
    try:
        day = date.fromisoformat(request.query_params.get("date", ""))
    except ValueError:
        return None
    return day if FIRST_TRADE_DATE <= day <= LAST_DATE else None
