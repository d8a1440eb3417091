"""The home's accounts: one file that only its owner can read, holding no password but its hash."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from argon2.profiles import RFC_9106_LOW_MEMORY

from flexramp.storage.files import replacing, write_durably
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import FlexrampError, InputError
from portal.viewer import ROLES, Role, Viewer

SHORTEST_PASSWORD, LONGEST_PASSWORD = 12, 1024
HASHER = PasswordHasher.from_parameters(RFC_9106_LOW_MEMORY)
_NAME = re.compile(r"[a-z0-9][a-z0-9._@-]{0,63}")


@dataclass(frozen=True)
class Account:
    name: str
    role: Role
    party: str | None
    password_hash: str

    def __post_init__(self) -> None:
        if not _NAME.fullmatch(self.name):
            raise ValueError("a name is up to 64 letters, digits and . _ @ -, and starts with a letter or digit")
        if self.role not in ROLES:
            raise ValueError(f"the role must be one of {', '.join(ROLES)}")
        if (self.role in ("baa", "coordinator")) != bool(self.party):
            raise ValueError("the roles baa and coordinator need a --party, and the others take none")

    @property
    def viewer(self) -> Viewer:
        return Viewer(self.name, self.role, self.party)


class Accounts:
    """Names ignore case. The file is read at every use, so a running portal obeys a change at once."""

    def __init__(self, home: Home) -> None:
        self.home = home
        self.file = home.path / "accounts.json"

    def all(self) -> dict[str, Account]:
        try:
            return {entry["name"]: Account(**entry) for entry in json.loads(self.file.read_bytes())}
        except FileNotFoundError:
            return {}
        except (ValueError, KeyError, TypeError) as error:
            cause = f"it is not a list of accounts ({error}); restore it, or delete it and add them again"
            raise InputError(str(self.file), cause) from error

    def get(self, name: str) -> Account:
        if (account := self.all().get(name.lower())) is None:
            raise FlexrampError(f"there is no account named {name}; `flexramp accounts list` shows them")
        return account

    def draft(self, name: str, role: Role, party: str | None) -> Account:
        """A new account with no password yet, so that a fault shows before one is asked for."""
        if name.lower() in self.all():
            raise FlexrampError(f"there is already an account named {name}")
        try:
            return Account(name.lower(), role, party, "")
        except ValueError as error:
            raise FlexrampError(f"cannot add {name!r}: {error}") from error

    def add(self, name: str, role: Role, party: str | None, password: str) -> None:
        with self._editing() as accounts:
            account = replace(self.draft(name, role, party), password_hash=_hash(password))
            accounts[account.name] = account

    def remove(self, name: str) -> None:
        with self._editing() as accounts:
            del accounts[self.get(name).name]

    def set_password(self, name: str, password: str) -> None:
        with self._editing() as accounts:
            account = self.get(name)
            accounts[account.name] = replace(account, password_hash=_hash(password))

    def verify(self, name: str, password: str) -> Account | None:
        """An unknown name takes as long to refuse as a wrong password."""
        account = self.all().get(name.lower())
        try:
            HASHER.verify(account.password_hash if account else _decoy(), password)
        except (VerificationError, InvalidHashError):
            return None
        return account

    @contextmanager
    def _editing(self) -> Iterator[dict[str, Account]]:
        with self.home.lock("accounts"):
            accounts = self.all()
            yield accounts
            text = json.dumps([asdict(accounts[name]) for name in sorted(accounts)], indent=2) + "\n"
            with replacing(self.file) as temporary:
                temporary.touch(mode=0o600, exist_ok=False)
                write_durably(temporary, text.encode())


def _hash(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise FlexrampError(f"a password needs {SHORTEST_PASSWORD} to {LONGEST_PASSWORD} characters")
    return HASHER.hash(password)


@cache
def _decoy() -> str:
    return HASHER.hash(os.urandom(16))
