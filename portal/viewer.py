"""Who is looking, and which rows are theirs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from fastapi import HTTPException

from flexramp.tables import sql

Role = Literal["operator", "baa", "coordinator", "regulator"]
ROLES: tuple[Role, ...] = get_args(Role)


class LogInNeeded(Exception):
    """The page is private and nobody is logged in. `typed` are a form's fields, to fill in again afterwards."""

    def __init__(self, typed: Sequence[tuple[str, str]] = ()) -> None:
        self.typed = typed


@dataclass(frozen=True)
class Viewer:
    """A member of the public has no name and no role. `party` is a BAA's or a coordinator's ID."""

    name: str | None = None
    role: Role | None = None
    party: str | None = None

    @property
    def baa(self) -> str | None:
        return self.party if self.role == "baa" else None

    @property
    def sc(self) -> str | None:
        return self.party if self.role == "coordinator" else None

    @property
    def sees_all(self) -> bool:
        return self.role in ("operator", "regulator")

    def require(self, *roles: Role) -> None:
        """Stop the request unless the viewer has one of the roles, or any role if none is named."""
        if self.role is None:
            raise LogInNeeded
        if roles and self.role not in roles:
            raise HTTPException(403, "Your account's role does not include this page.")

    def owns(self, *, baa: str | None = None, sc: str | None = None) -> bool:
        """Whether the viewer may see something that belongs to this BAA or this coordinator."""
        return self.sees_all or (baa is not None and baa == self.baa) or (sc is not None and sc == self.sc)

    def own_rows(self, *, baa: str | None = None, sc: str | None = None) -> str:
        """A SQL condition, given the columns that name a row's BAA and coordinator.

        A role whose column is left out sees no rows: `own_rows(sc="sc")` hides statements from BAAs.
        """
        if self.sees_all:
            return "true"
        column = baa if self.role == "baa" else sc if self.role == "coordinator" else None
        return f"{column} = {sql.literal(self.party)}" if column else "false"
