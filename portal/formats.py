"""How a column's name and values read on a page."""

import html
from datetime import datetime
from decimal import Decimal

from markupsafe import Markup

from flexramp.vocabulary.trade_calendar import PACIFIC
from portal.marts import Row

# A name's ending, its unit and its decimal places. The first that fits is taken.
_UNITS = (
    ("_usd_per_mwh", "$/MWh", 2),
    ("_usd_per_h", "$/h", 2),
    ("_mw_per_min", "MW/min", 2),
    ("_mwh", "MWh", 3),
    ("_mw", "MW", 1),
    ("_usd", "$", 2),
    ("_percent", "%", 1),
)
_LONGEST_UNWRAPPED = 30  # Characters in a cell. Names, dates and times stay on one line.
_WORDS = {"sc": "coordinator", "baas": "BAAs"} | {
    word: word.upper()
    for word in ("baa", "lmp", "ghg", "fru", "frd", "iru", "ird", "rcu", "rcd", "fmm", "rtd", "ifm", "ruc", "ra", "id")
}


class Numeral(str):
    """A number that is already text, for its sign or its places. It is aligned as a number."""


def heading(name: str) -> str:
    """`award_mw` is "Award (MW)"."""
    ending, unit, _ = _unit(name)
    words = " ".join(_WORDS.get(word, word) for word in name.removesuffix(ending).split("_"))
    return words[:1].upper() + words[1:] + (f" ({unit})" if unit else "")


def is_number(value: object) -> bool:
    return isinstance(value, int | float | Decimal | Numeral) and not isinstance(value, bool)


def cell(value: object, name: str = "") -> str:
    """A value as text: instants in Pacific time, and numbers to the places that suit the column's unit."""
    if value is None:
        return "\N{EN DASH}"
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, datetime):
        return f"{value.astimezone(PACIFIC):%b %d %H:%M %Z}"
    if isinstance(value, float | Decimal):
        return f"{value:z,.{_unit(name)[2]}f}"
    return str(value)


def _unit(name: str) -> tuple[str, str, int]:
    return next((unit for unit in _UNITS if name.endswith(unit[0])), ("", "", 2))


def is_decoration(name: str) -> bool:
    return name.endswith(("_href", "_tone"))


def numeric_columns(rows: list[Row], names: list[str]) -> set[str]:
    return {name for name in names if is_number(next((row[name] for row in rows if row[name] is not None), None))}


def table_row(row: Row, names: list[str], numbers: set[str]) -> Markup:
    """In Python, because a template takes several times as long over thousands of cells."""
    cells = []
    for name in names:
        text = html.escape(cell(row[name], name))
        if tone := row.get(f"{name}_tone"):
            text = f'<span class="badge {html.escape(tone)}">{text}</span>'
        if address := row.get(f"{name}_href"):
            text = f'<a href="{html.escape(address)}">{text}</a>'
        if name in numbers:
            cells.append(f'<td class="number">{text}</td>')
        elif isinstance(row[name], datetime):  # Its text would sort by the month's name.
            cells.append(f'<td data-key="{row[name].timestamp():.0f}">{text}</td>')
        elif isinstance(row[name], str) and len(row[name]) > _LONGEST_UNWRAPPED:
            cells.append(f'<td class="prose">{text}</td>')
        else:
            cells.append(f"<td>{text}</td>")
    return Markup(f"<tr>{''.join(cells)}</tr>\n")
