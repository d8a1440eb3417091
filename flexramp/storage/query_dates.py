"""The trade dates that a query can need of each mart, read from DuckDB's own parse of it.

DuckDB leaves out a view's other periods for a range of dates, but not for a list or an OR of them. This covers those.
Whatever is not plainly understood counts as needing every date, so an answer can only be too wide.
"""

import json
import re
from collections.abc import Iterator
from datetime import date
from typing import Any

from flexramp.tables import sql
from flexramp.tables.marts import MARTS

Node = dict[str, Any]
Ranges = list[tuple[date, date]]  # Each with its first and last date.

# A table or a join with any other part, such as a sample or new names for its columns, is not understood.
_PLACE = {"type", "query_location", "query_location_length"}
_OF_A_TABLE = _PLACE | {"alias", "schema_name", "table_name", "qualified_name"}
_OF_A_JOIN = _PLACE | {"left", "right", "condition", "using_columns", "join_type", "ref_type"}
_OF_A_JOIN |= {"delim_flipped", "is_implicit", "nearest_count", "nearest_order_type", "nearest_approx"}


def dates_needed(query: str) -> dict[str, Ranges]:
    """For each mart of which the query's result depends on only some trade dates, ranges that hold them."""
    with sql.cursor() as cursor:
        serialise = f"select json_serialize_sql({sql.literal(query)}, skip_null := true, skip_empty := true)"
        [(text,)] = cursor.execute(serialise).fetchall()
    try:
        [statement] = json.loads(text)["statements"]
        return _needed(list(_nodes(statement)))
    except (KeyError, TypeError, ValueError, RecursionError):  # It is not one query, or has a form that is new to us.
        return {}


def _needed(nodes: list[Node]) -> dict[str, Ranges]:
    tables = [node for node in nodes if node.get("type") == "BASE_TABLE"]
    own_names = [[each["key"].lower()] for node in nodes for each in node.get("cte_map", {}).get("map", ())]
    if any(node.get("type") == "TABLE_FUNCTION" for node in nodes):
        return {}  # It may read a mart whose name it is given as text.
    if any(not _mart(table) and _path(table) not in own_names for table in tables):
        return {}  # So may a view of other marts.
    limits = {
        id(table): ranges for node in nodes if node.get("type") == "SELECT_NODE" for table, ranges in _limits(node)
    }
    unlimited = {_mart(table) for table in tables if id(table) not in limits}
    needed: dict[str, Ranges] = {}
    for table in tables:
        if (mart := _mart(table)) and mart not in unlimited:
            needed.setdefault(mart, []).extend(limits[id(table)])
    return needed


def _nodes(tree: object) -> Iterator[Node]:
    if isinstance(tree, dict):
        yield tree
    for branch in tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else ():
        yield from _nodes(branch)


def _path(table: Node) -> list[str]:
    return [part.lower() for part in table["qualified_name"]["path"]]


def _mart(table: Node) -> str | None:
    """The name of the stored mart that a node is."""
    path = _path(table) if table.get("type") == "BASE_TABLE" else []
    return path[1] if len(path) == 2 and path[0] == "marts" and path[1] in MARTS and MARTS[path[1]].tables else None


def _limits(select: Node) -> Iterator[tuple[Node, Ranges]]:
    """The marts in a SELECT's own FROM whose dates its WHERE limits."""
    if "where_clause" not in select or "sample" in select:
        return
    sources = list(_sources(select["from_table"]))
    # Among marts, a bare trade_date that is not an error is that of them all, by USING.
    bare = [["trade_date"]] if all(_mart(source) and set(source) <= _OF_A_TABLE for source, _ in sources) else []
    for source, filtered in sources:
        if filtered and (mart := _mart(source)) and set(source) <= _OF_A_TABLE and MARTS[mart].shape.partitioned:
            names = [*bare, [source.get("alias", mart).lower(), "trade_date"]]
            if (ranges := _ranges(select["where_clause"], names)) is not None:
                yield source, ranges


def _sources(source: Node, filtered: bool = True) -> Iterator[tuple[Node, bool]]:
    """What is joined, each with whether leaving out a row of it can only leave out the rows that it is part of."""
    is_plain = source["type"] == "JOIN" and set(source) <= _OF_A_JOIN and source["ref_type"] in {"REGULAR", "CROSS"}
    if is_plain and source["join_type"] in {"INNER", "LEFT"}:
        yield from _sources(source["left"], filtered)
        yield from _sources(source["right"], filtered and source["join_type"] == "INNER")
    else:
        yield source, filtered


def _ranges(condition: Node, names: list[list[str]]) -> Ranges | None:
    """Outside these the condition is not true of the column that has those names. None if that cannot be told."""
    kind = condition["type"]
    if kind in {"CONJUNCTION_AND", "CONJUNCTION_OR"}:
        parts = [_ranges(part, names) for part in condition["children"]]
        known = [ranges for ranges in parts if ranges is not None]
        if kind == "CONJUNCTION_AND":
            return min(known, key=lambda ranges: sum((last - first).days for first, last in ranges), default=None)
        return [each for ranges in known for each in ranges] if len(known) == len(parts) else None
    if kind == "COMPARE_EQUAL":
        column, *values = sorted((condition["left"], condition["right"]), key=lambda side: side["type"] != "COLUMN_REF")
    elif kind == "COMPARE_IN":
        column, *values = condition["children"]
    elif kind == "COMPARE_BETWEEN":
        column, *values = condition["input"], condition["lower"], condition["upper"]
    else:
        return None
    dates = [day for value in values if (day := _date(value))]
    if len(dates) < len(values) or [name.lower() for name in column.get("column_names", ())] not in names:
        return None
    return [(dates[0], dates[1])] if kind == "COMPARE_BETWEEN" else [(day, day) for day in dates]


def _date(value: Node) -> date | None:
    """Of '2026-06-17', or the same cast to a date."""
    if value["type"] == "OPERATOR_CAST" and value["type_expr"]["type_name"].lower() == "date":
        value = value["child"]
    literal = value["literal"] if value["type"] == "VALUE_CONSTANT" else {}
    is_date = literal.get("kind") == "STRING" and re.fullmatch(r"\d{4}-\d\d-\d\d", literal.get("text", ""))
    return date.fromisoformat(literal["text"]) if is_date else None
