"""Asking OASIS for one report: paced, retried, and with its errors told from its data."""

import logging
import os
import re
import time
from collections.abc import Callable, Mapping
from urllib.parse import quote

import httpx

from flexramp import __version__
from flexramp.readers import documents
from flexramp.vocabulary.errors import FlexrampError, InputError

log = logging.getLogger(__name__)

OASIS = "https://oasis.caiso.com/oasisapi"
ADDRESS_VARIABLE = "FLEXRAMP_OASIS_URL"
NO_DATA, TIMED_OUT, TOO_LONG, TOO_OLD, BEING_BUILT = 1000, 1003, 1004, 1014, 1015
_SERVER_FAULTS = (1008, 1010, 1012, 1013)
_NO_SUCH_REPORT = (1001, 1016)  # Bad parameters, and an unknown group.
_ATTEMPTS = 6
_FIRST_WAIT, _LONGEST_WAIT = 10.0, 600.0  # Seconds. The wait doubles with each attempt.
_TIMEOUT = httpx.Timeout(300, connect=30)
_LARGEST_BYTES = 512 * 1024**2


class ServiceError(FlexrampError):
    """No usable reply, so other requests would fare no better."""

    def __init__(self, cause: str, *, passing: bool, retry_after: float = 0, unknown: bool = False) -> None:
        """`unknown` says that the service may not have the report at all."""
        super().__init__(cause)
        self.passing, self.retry_after, self.unknown = passing, retry_after, unknown


class ReportError(ServiceError):
    """One of OASIS's own error codes, which concerns this request alone."""

    def __init__(self, code: int, description: str) -> None:
        cause = f"OASIS error {code}: {description}"
        passing = code in {TIMED_OUT, BEING_BUILT, *_SERVER_FAULTS}
        super().__init__(cause, passing=passing, unknown=code in _NO_SUCH_REPORT)
        self.code = code


class Service:
    """`pause` is the least time in seconds from one reply to the next request."""

    def __init__(
        self, address: str | None = None, pause: float = 5.0, sleep: Callable[[float], None] = time.sleep
    ) -> None:
        self.address = (address or os.environ.get(ADDRESS_VARIABLE) or OASIS).rstrip("/")
        try:
            self._url = httpx.URL(f"{self.address}/SingleZip")
        except httpx.InvalidURL:
            self._url = httpx.URL()
        if self._url.scheme not in {"http", "https"} or not self._url.host or self._url.query or self._url.fragment:
            raise FlexrampError(f"{self.address!r} is not the address of an OASIS service, like {OASIS}")
        self._pause, self._sleep, self._not_before = pause, sleep, 0.0
        self._tls = httpx.create_ssl_context()

    def get(self, parameters: Mapping[str, str]) -> bytes | None:
        """The zip as it came, or None if OASIS has no data."""
        attempt = 1
        while True:
            if (early := self._not_before - time.monotonic()) > 0:
                self._sleep(early)
            wait = self._pause
            try:
                return _with_data(self._download(parameters))
            except ServiceError as error:
                if not error.passing or attempt == _ATTEMPTS:
                    raise
                wait = max(wait, min(max(_FIRST_WAIT * 2 ** (attempt - 1), error.retry_after), _LONGEST_WAIT))
                attempt += 1
                log.info("  %s; attempt %d of %d in %.0f s", error, attempt, _ATTEMPTS, wait)
            finally:
                self._not_before = time.monotonic() + wait

    def _download(self, parameters: Mapping[str, str]) -> bytes:
        # OASIS's examples leave the colon of a time unescaped.
        query = "&".join(f"{name}={quote(value, safe=':,')}" for name, value in parameters.items())
        url = self._url.join("GroupZip" if "groupid" in parameters else "SingleZip").copy_with(query=query.encode())
        try:
            with httpx.stream(
                "GET",
                url,
                headers={"User-Agent": f"flexramp/{__version__}"},
                timeout=_TIMEOUT,
                verify=self._tls,
                trust_env=url.host not in {"127.0.0.1", "::1", "localhost"},  # A proxy cannot reach this machine.
            ) as reply:
                _check_status(reply)
                data = bytearray()
                for piece in reply.iter_bytes():
                    data += piece
                    if len(data) > _LARGEST_BYTES:
                        raise ServiceError(f"the reply is over {_LARGEST_BYTES // 1024**2} MB", passing=False)
                return bytes(data)
        except httpx.RequestError as error:
            raise ServiceError(f"the connection failed ({error or type(error).__name__})", passing=True) from error


def _check_status(reply: httpx.Response) -> None:
    status, asked = reply.status_code, reply.headers.get("Retry-After", "")
    if reply.has_redirect_location:
        raise ServiceError(f"it redirects to {reply.headers['Location']!r}, which is not followed", passing=False)
    if status != httpx.codes.OK:
        raise ServiceError(
            f"HTTP {status} {httpx.codes.get_reason_phrase(status)}".strip(),
            passing=reply.is_server_error or status in {httpx.codes.TOO_MANY_REQUESTS, httpx.codes.REQUEST_TIMEOUT},
            retry_after=float(asked) if asked.isdecimal() else 0,
            unknown=status == httpx.codes.NOT_FOUND,
        )


def _with_data(data: bytes) -> bytes | None:
    if not data.startswith(b"PK\x03\x04"):
        raise ServiceError("the reply is not a zip, as when requests are throttled", passing=True)
    try:
        members = [member.data for member in documents.expand(documents.Document("the reply", data))]
    except InputError as error:
        raise ServiceError(str(error), passing=True) from error
    for member in members:
        if code := re.search(rb"ERR_CODE>\s*(\d{1,9})\s*<", member[:8192]):
            if int(code[1]) == NO_DATA:
                return None
            description = re.search(rb"ERR_DESC>([ -;=-~]{1,200})", member)  # Printable, up to the closing tag.
            raise ReportError(int(code[1]), description[1].decode() if description else "no description")
    return None if all(map(_is_only_a_header, members)) else data


def _is_only_a_header(member: bytes) -> bool:
    return bool(re.fullmatch(rb"[\w,\"]*_GMT[\w,\"]*\s*", member))
