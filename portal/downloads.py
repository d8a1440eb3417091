"""Files to save, with names and cells that stay text."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from fastapi import Response

from flexramp.vocabulary.inert import inert
from flexramp.vocabulary.trade_calendar import PACIFIC
from portal.marts import Row


def attachment(content: bytes | str, file_name: str, media_type: str) -> Response:
    name = re.sub(r"[^A-Za-z0-9._-]+", "_", file_name)
    return Response(content, media_type=media_type, headers={"Content-Disposition": f'attachment; filename="{name}"'})


def csv_download(rows: list[Row], stem: str, columns: Sequence[str] | None = None) -> Response:
    """Numbers in full, and instants in Pacific time with their offset."""
    names = list(columns or (rows[0] if rows else ()))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_field, names))
    writer.writerows([_field(row[name]) for name in names] for row in rows)
    return attachment(text.getvalue(), f"{stem}.csv", "text/csv")


def _field(value: object) -> object:
    if isinstance(value, datetime):
        return value.astimezone(PACIFIC).isoformat()
    if isinstance(value, Decimal):
        return f"{value:f}"
    return inert(value) if isinstance(value, str) else value
