"""One line of a statement, with its formula, its working and the determinants behind it."""

from dataclasses import replace
from decimal import Decimal
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response

from flexramp.billing import versions
from flexramp.billing.explain import Explanation, explain_with_removed, source_of
from flexramp.tables.settlement import CHARGES, DETERMINANTS
from portal import formats
from portal.marts import Marts, Row
from portal.pages.choices import instant
from portal.pages.statements import BILLED, AskedBill, Code

router = APIRouter(dependencies=[BILLED])

_LEDGER = (
    "marts.settlement_lines marts.settlement_versions marts.settlement_gaps marts.bill_determinants "
    "marts.market_determinants marts.participant_determinants marts.determinant_aliases marts.settlement_changes"
)
_OWN_SUBJECTS = """
    select coalesce(resource, trim(subject, '/')) from marts.bill_determinants where sc = $sc
    union select coalesce(resource, trim(subject, '/')) from marts.market_determinants where sc = $sc
    union select resource from marts.participant_determinants where sc = $sc
"""
_CHARGES = """
    select charge from marts.settlement_lines where charge_code = $code and sc = $sc
    union select charge from marts.settlement_changes where charge_code = $code and sc = $sc
"""
_SIDE_BY_SIDE = 4  # Rows of working.
_DOWNLOAD = ("part", "charge", "row", "name", "subject", "attribute", "interval_start", "value", "unit", "source")


@router.get("/statements/charge")
def charge(
    bill: AskedBill, code: Code, at: Annotated[str, Query(max_length=9)], resource: str = "", baa: str | None = None
) -> Response:
    page, start = bill.page, instant(bill.page.day, at)
    charges = [CHARGES[name] for name in page.marts.values(_CHARGES, code=code, sc=bill.sc)]
    marts = page.warehouse.marts(page.day.replace(day=1), page.day) if any(c.monthly for c in charges) else page.marts
    with marts.cursor(" ".join([_LEDGER, *(f"marts.{c.detail.mart}" for c in charges if c.detail)])) as cursor:
        whole = explain_with_removed(cursor, code, start, resource or None, bill.sc, baa)
        if not whole:
            raise HTTPException(404, f"This statement has no line of code {code} in that BAA at {at}.")
        changes = versions.changes(cursor, code, start, whole[0].line["resource"], bill.sc, baa)
    found = whole if page.viewer.sees_all else _own_only(page.marts, whole, bill.sc)
    given = list({tuple(row.values()): row for each in found for row in each.determinants}.values())
    given = [row | {"unit": DETERMINANTS[row["name"]].unit} for row in given]
    if page.wants_csv:
        return page.csv(_flat(found, given), f"charge_{code}_{bill.sc}", _DOWNLOAD)
    for row in given:
        row |= {"value": _exact(row["value"]), "meaning": DETERMINANTS[row["name"]].description}
        row["source"] = source_of(row, _exact(row["replaced"]))
    named = {row["name"] for each in whole for row in each.determinants}
    return page.render(
        "charge.html",
        bill=bill,
        line=found[0].line,
        total=sum(each.line["amount_usd"] for each in found),
        explained=[(each, *_working(each)) for each in found],
        given=given,
        absent=[name for name in dict.fromkeys(name for each in found for name in each.absent) if name not in named],
        changes=list(map(_change, changes)),
        withheld=found != whole,
    )


def _change(row: Row) -> Row:
    previous, current = row["previous_usd"], row["current_usd"]
    return row | {
        "what": "Added" if previous is None else "Removed" if current is None else "Changed",
        "line": CHARGES[row["charge"]].description,
        "net_usd": (current or Decimal(0)) - (previous or Decimal(0)),
    }


def _own_only(marts: Marts, found: list[Explanation], sc: str) -> list[Explanation]:
    """A line may rest on someone else's resource, as an LSE's true-up does, or on a whole pool's rows."""
    subjects = set(marts.values(_OWN_SUBJECTS, sc=sc))

    def is_open(row: Row) -> bool:
        if row["attribute"] and "MCC" in row["name"]:  # Congestion, split by BAA.
            return False
        return DETERMINANTS[row["name"]].of in ("baa", "market") or row["subject"] in subjects or row["attribute"] == sc

    return [
        replace(
            each,
            working=[row for row in each.working if row.get("sc") == sc],
            determinants=list(filter(is_open, each.determinants)),
        )
        for each in found
    ]


def _exact(value: object) -> str:
    """With every decimal place that was used, since the reader is checking the arithmetic."""
    return f"{value.normalize():z,f}" if isinstance(value, Decimal) else formats.cell(value)


def _working(each: Explanation) -> tuple[dict[str, str], list[Row]]:
    """Headings and rows. A few rows stand side by side, with each term's meaning."""
    cells = [{column.name: _exact(row[column.name]) for column in each.columns} for row in each.working]
    if len(cells) > _SIDE_BY_SIDE:
        return {c.name: c.name + (f" ({c.unit})" if c.unit else "") for c in each.columns}, cells
    values = {f"value_{n}": "Value" for n in range(len(cells))}
    rows = [
        {"term": c.name, "unit": c.unit, "meaning": c.description}
        | {name: row[c.name] for name, row in zip(values, cells, strict=True)}
        for c in each.columns
    ]
    return {"term": "Term", **values, "unit": "Unit", "meaning": "Meaning"}, rows if cells else []


def _flat(found: list[Explanation], given: list[Row]) -> list[Row]:
    rows: list[Row] = []
    for each in found:
        of = {"charge": each.line["charge"], "subject": each.line["resource"] or each.line["sc"]}
        amount = {"name": "amount_usd", "value": each.line["amount_usd"], "unit": "$"}
        rows.append(of | amount | {"part": "line", "interval_start": each.line["interval_start"]})
        if each.removal:
            rows.append(of | {"part": "removal", "source": each.removal})
        rows += [
            of | {"part": "working", "row": n, "name": column.name, "value": row[column.name], "unit": column.unit}
            for n, row in enumerate(each.working, 1)
            for column in each.columns
        ]
    rows += [row | {"part": "determinant"} for row in given]
    return [dict.fromkeys(_DOWNLOAD) | row for row in rows]
