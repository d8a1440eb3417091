"""Logging in and out."""

import re
import threading
from collections.abc import Sequence
from typing import Annotated
from urllib.parse import parse_qs, urlencode

from fastapi import APIRouter, Form, Query, Request, Response
from fastapi.responses import RedirectResponse

from portal import guards, sessions
from portal.page import Page

router = APIRouter()
_UNSENT = "unsent"
_HASHING = threading.Semaphore(2)  # Each check of a password takes 64 MB.


def detour(request: Request, typed: Sequence[tuple[str, str]] = ()) -> Response:
    """To the log-in page, and from there back. A form is not sent again: its page says so, and shows what was `typed`."""
    back = f"{request.url.path}?{request.url.query}".rstrip("?")
    if request.method == "POST":
        fields = [*typed, (_UNSENT, "1")]
        kept = [(name, value) for name, value in request.query_params.multi_items() if name not in dict(fields)]
        back = f"{request.url.path}?{urlencode([*kept, *((name, value[:200]) for name, value in fields)])}"
    return RedirectResponse(f"/login?{urlencode({'next': back})}", 303)


@router.get("/login")
def login_form(page: Page, back: Annotated[str, Query(alias="next")] = "/") -> Response:
    has_ended, notice = guards.session_has_ended(page.request), None
    if _UNSENT in parse_qs(back.partition("?")[2]):
        notice = "Your session has ended, so nothing was saved. Log in to go back to the form."
    elif has_ended:
        notice = "Your session has ended. Log in to go back to where you were."
    response = page.render("login.html", back=_local(back), name="", problem=None, notice=notice)
    if has_ended:  # From here on this is a member of the public, who may stay one.
        response.delete_cookie(sessions.COOKIE)
    return response


@router.post("/login")
def log_in(
    page: Page,
    name: Annotated[str, Form(max_length=200)] = "",
    password: Annotated[str, Form()] = "",
    back: Annotated[str, Form(alias="next")] = "/",
) -> Response:
    request, state = page.request, page.request.app.state
    who = name.strip().lower(), request.client.host if request.client else ""
    if wait := state.throttle.attempt(*who):
        problem = f"Too many failed attempts. Try again in {wait} seconds."
        response = page.render("login.html", 429, back=_local(back), name=name, problem=problem)
        response.headers["Retry-After"] = str(wait)
        return response
    with _HASHING:
        account = state.accounts.verify(who[0], password)
    if account is None:
        return page.render("login.html", 401, back=_local(back), name=name, problem="The name or password is wrong.")
    state.throttle.forgive(*who)
    state.sessions.end(request.cookies.get(sessions.COOKIE, ""))
    response = RedirectResponse(_local(back), 303)
    guards.set_cookie(request, response, sessions.COOKIE, state.sessions.start(account))
    return response


@router.post("/logout")
def log_out(request: Request) -> Response:
    request.app.state.sessions.end(request.cookies.get(sessions.COOKIE, ""))
    response = RedirectResponse("/", 303)
    response.delete_cookie(sessions.COOKIE)
    return response


def _local(address: str) -> str:
    """Only a path on this site. Browsers read a backslash as a slash, and skip tabs and newlines."""
    return address if re.fullmatch(r"/(?!/)[!-\[\]-~]*", address) else "/"
