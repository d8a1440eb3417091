"""What every request passes: its session is found, a form's token is checked, and the reply is hardened."""

import ipaddress
import secrets

from fastapi import HTTPException, Request, Response
from fastapi.responses import PlainTextResponse
from starlette.middleware.base import RequestResponseEndpoint

from portal import sessions
from portal.viewer import LogInNeeded, Viewer

CSRF_COOKIE, CSRF_FIELD = "flexramp_form", "csrf_token"
# What was typed into an override's form, which its page takes back from the address.
_TYPED_FIELDS = ("element", "start", "end", "mw")
LARGEST_FORM_BYTES = 1 << 20
HEADERS = {
    # Plotly styles what it draws inline. Scripts have no such exception.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "connect-src 'self'; img-src 'self' data: blob:; form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def viewer_of(request: Request) -> Viewer:
    session = _session(request)
    return session.account.viewer if session else Viewer()


def session_has_ended(request: Request) -> bool:
    """Whether the browser still sends the key of a session that is over."""
    return sessions.COOKIE in request.cookies and _session(request) is None


def csrf_token(request: Request) -> str:
    """The session's token or, for the log-in form, one that is also kept in a cookie."""
    if session := _session(request):
        return session.csrf_token
    if not hasattr(request.state, "form_token"):
        request.state.form_token = request.cookies.get(CSRF_COOKIE) or sessions.new_token()
    return request.state.form_token


async def check_form(request: Request) -> None:
    """Refuse any request that could change something unless it came from one of our own forms."""
    if request.method in ("GET", "HEAD"):
        return
    form = await request.form()
    sent = form.get(CSRF_FIELD)
    # Cookies are shared among a host's ports, so the browser's word on the origin counts too.
    from_here = request.headers.get("sec-fetch-site", "same-origin") in ("same-origin", "none")
    if from_here and isinstance(sent, str):
        if _session(request) is None and request.url.path == "/logout":
            return  # There is nothing left to end.
        if _session(request) is None and request.url.path != "/login":  # Its token went with its session.
            raise LogInNeeded([(name, str(value)) for name, value in form.multi_items() if name in _TYPED_FIELDS])
        if secrets.compare_digest(sent.encode(), csrf_token(request).encode()):
            return
    raise HTTPException(403, "This form has expired or came from another site. Open the page again and resend it.")


def set_cookie(request: Request, response: Response, name: str, value: str) -> None:
    response.set_cookie(name, value, httponly=True, samesite="lax", secure=request.url.scheme == "https")


async def harden(request: Request, call_next: RequestResponseEndpoint) -> Response:
    response = _refusal(request) or await call_next(request)
    response.headers.update(HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    if (token := getattr(request.state, "form_token", None)) and token != request.cookies.get(CSRF_COOKIE):
        set_cookie(request, response, CSRF_COOKIE, token)
    return response


def _refusal(request: Request) -> Response | None:
    # Another site can point its own name at 127.0.0.1, but cannot make a browser send one of ours.
    header = request.headers.get("host", "").lower()
    host = header[1:].partition("]")[0] if header.startswith("[") else header.partition(":")[0]
    names = request.app.state.host_names
    if names is not None and not is_loopback(host) and host not in names:
        return PlainTextResponse("The portal does not answer to this host name; see `flexramp serve --help`.", 400)
    length = request.headers.get("content-length", "0")
    if "transfer-encoding" in request.headers or not length.isdecimal() or int(length) > LARGEST_FORM_BYTES:
        return PlainTextResponse("A request must state its length, and be no larger than 1 MB.", 413)
    return None


def _session(request: Request) -> sessions.Session | None:
    if not hasattr(request.state, "session"):
        request.state.session = None  # What an error page finds, if the accounts cannot be read.
        request.state.session = request.app.state.sessions.find(request.cookies.get(sessions.COOKIE, ""))
    return request.state.session
