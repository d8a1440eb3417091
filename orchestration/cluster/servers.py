"""Whether the cluster's libraries are installed and its two servers answer."""

import os
from contextlib import closing
from importlib import import_module
from importlib.util import find_spec
from urllib.parse import parse_qs, unquote, urlsplit

from flexramp.vocabulary.errors import FlexrampError

BROKER, DATABASE = "FLEXRAMP_BROKER_URL", "FLEXRAMP_DATABASE_URL"
_LIBRARIES = ("celery", "dagster_celery", "dagster_postgres", "psycopg2", "redis")
_EXAMPLES = {BROKER: "redis://:PASSWORD@HOST:6379/0", DATABASE: "postgresql://USER:PASSWORD@HOST:5432/DATABASE"}
_DRIVER = "postgresql+psycopg2"
_SCHEMES = {BROKER: ("redis", "rediss"), DATABASE: ("postgres", "postgresql", _DRIVER)}
_TIMEOUT_SECONDS = 10


def check() -> None:
    """Call it before opening Dagster's instance: it also spells the database's address as Dagster needs it."""
    if missing := [name for name in _LIBRARIES if not find_spec(name)]:
        raise FlexrampError(
            f"a cluster needs {missing[0]}, which is not installed; run `pip install '.[cluster]'` in flexramp's "
            "folder, or `flexramp cluster off` to run this home without one"
        )
    import psycopg2
    import redis

    try:  # Dagster offers a run launcher no public way in.
        import_module("orchestration.cluster.launcher")
    except ImportError as error:
        raise FlexrampError(
            f"a cluster cannot run on this version of Dagster ({error}); install the one in flexramp's "
            "constraints.txt, or `flexramp cluster off` to run this home without one"
        ) from error

    broker, database = verifying(_url(BROKER)), _url(DATABASE).partition("://")[2]
    try:
        with redis.Redis.from_url(
            broker, socket_connect_timeout=_TIMEOUT_SECONDS, socket_timeout=_TIMEOUT_SECONDS
        ) as client:
            client.ping()
    except (redis.RedisError, OSError, TypeError, ValueError) as error:
        raise _unreachable("Redis", BROKER, error) from None
    try:
        with closing(psycopg2.connect(f"postgresql://{database}", connect_timeout=_TIMEOUT_SECONDS)):
            pass
    except psycopg2.Error as error:
        raise _unreachable("PostgreSQL", DATABASE, error) from None
    os.environ[DATABASE] = f"{_DRIVER}://{database}"  # SQLAlchemy's default driver is not the one that Dagster uses.


def verifying(url: str) -> str:
    """A rediss:// address that has its server's certificate and name checked. Celery's default is to check neither."""
    parts = urlsplit(url)
    if parts.scheme != "rediss" or "ssl_cert_reqs" in parse_qs(parts.query):
        return url
    return parts._replace(query=f"{parts.query}&ssl_cert_reqs=required".removeprefix("&")).geturl()


def _url(variable: str) -> str:
    url = os.environ.get(variable)
    if not url:
        raise FlexrampError(f"a cluster needs {variable}, which is not set; it looks like {_EXAMPLES[variable]}")
    try:
        parts = urlsplit(url)
        # An unescaped / ? # or @ in a password would make part of it the address, which messages show.
        readable = parts.port != 0 and url.count("@") == parts.netloc.count("@") <= 1
    except ValueError:
        readable = False
    if not readable or parts.scheme not in _SCHEMES[variable] or not parts.hostname:
        raise FlexrampError(f"{variable} must look like {_EXAMPLES[variable]}, with the password percent-encoded")
    return url


def _unreachable(server: str, variable: str, error: Exception) -> FlexrampError:
    parts, cause = urlsplit(os.environ[variable]), str(error).strip().partition("\n")[0]
    for password in (parts.password, unquote(parts.password)) if parts.password else ():
        cause = cause.replace(password, "***")
    if "CERTIFICATE_VERIFY_FAILED" in cause:
        cause += " If a private authority signed it, end the address with ?ssl_ca_certs=/PATH/TO/ca.pem"
    return FlexrampError(f"cannot use {server} at {parts.netloc.rpartition('@')[2]} ({variable}): {cause}")
