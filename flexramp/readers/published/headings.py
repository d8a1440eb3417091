"""Which column of a published report holds what, with the user's own mapping taken first."""

from dataclasses import dataclass, field

from flexramp.readers.hints import Hints
from flexramp.readers.published import words
from flexramp.readers.published.words import Meaning, Role
from flexramp.readers.timing import roles
from flexramp.vocabulary.errors import FlexrampError

# A report with one of these is about something smaller than a BAA.
_FINER = ("resource", "resource_id", "node", "node_id", "pnode", "surplus_zone", "constraint_id", "sc", "scenario")


@dataclass
class Headings:
    times: dict[str, str] = field(default_factory=dict)  # Each with the name by which it is read.
    about: dict[str, Role] = field(default_factory=dict)
    figures: dict[str, Meaning] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)

    def having(self, role: Role) -> list[str]:
        return [heading for heading, own in self.about.items() if own == role]

    @property
    def could_be_a_report(self) -> bool:
        is_finer = any(heading in _FINER for heading in self.unknown)
        has_content = self.figures or self.having("label") or self.having("passed")
        return bool(self.times and self.having("baa") and has_content) and not is_finer


def of(header: list[str], hints: Hints) -> Headings:
    found, mapped = Headings(), {words.squashed(theirs): ours for theirs, ours in hints.columns}
    for heading in filter(None, header):
        name = mapped.get(words.squashed(heading), heading)
        if role := words.role(name):
            found.about[heading] = role
        elif roles.role(name):
            found.times[heading] = name
        elif (said := words.meaning(name)) is not None:
            found.figures[heading] = said
        elif not roles.keeps_records(heading):
            found.unknown.append(heading)
    return found


def check(hints: Hints) -> None:
    """A mapping onto a name that means nothing would be passed over in silence."""
    for theirs, ours in hints.columns:
        if not (words.role(ours) or roles.role(ours) or words.meaning(ours) is not None):
            raise FlexrampError(
                f"--column {theirs}={ours}: {ours!r} is not a column that flexramp knows; docs/how-to/compare.md lists them"
            )
