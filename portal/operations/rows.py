"""The rows of the seven input displays (2018EIM-BRQ0053 to 0058). Each row has `baas`, whose it is."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import combinations, groupby
from typing import Any

import numpy as np
import pandas as pd

from flexramp.operations.elements import transfer_paths
from flexramp.operations.submitted import Submissions, Values
from portal.marts import Row
from portal.operations.switches import enforcement


def interchange_schedules(given: Submissions) -> Iterator[Row]:
    for _, element, series in _each(given.values("interchange_schedule")):
        fixed = {"intertie": _known(element.intertie), "direction": element.resource_type.capitalize()}
        yield from _periods(given, element, fixed, series)
    for _, element, series in _each(given.values("transfer_schedule")):
        fixed = {"intertie": _known(element.intertie), "direction": f"{element.from_baa} to {element.to_baa}"}
        yield from _periods(given, element, fixed, series)


def transfer_limits(given: Submissions) -> Iterator[Row]:
    both = (_each(given.values(name)) for name in ("transfer_limit", "transfer_reverse_limit"))
    for (_, path, forward), (_, _, backward) in zip(*both, strict=True):
        fixed = {"transfer_type": path.transfer_type.capitalize(), "active": _is_used(given, path)}
        yield from _periods(given, path, fixed | {"direction": f"Forward: {path.from_baa} to {path.to_baa}"}, forward)
        yield from _periods(given, path, fixed | {"direction": f"Reverse: {path.to_baa} to {path.from_baa}"}, backward)


def intertie_limits(given: Submissions) -> Iterator[Row]:
    both = (_each(given.values(f"intertie_{word}_limit")) for word in ("import", "export"))
    for (_, tie, inward), (_, _, outward) in zip(*both, strict=True):
        yield from _periods(given, tie, {"direction": "Import"}, inward)
        yield from _periods(given, tie, {"direction": "Export"}, outward)


def pseudo_tie_limits(given: Submissions) -> Iterator[Row]:
    lower, upper = (given.values(f"pseudo_tie_{end}_limit") for end in ("lower", "upper"))
    has_room = (lower.in_force_mw != 0) | (upper.in_force_mw != 0)
    for row, path, _ in _each(lower):
        series = {
            "lower_limit_mw": lower.submitted_mw[row],
            "upper_limit_mw": upper.submitted_mw[row],
            "override_lower_limit_mw": lower.override_mw[row],
            "override_upper_limit_mw": upper.override_mw[row],
            "active": has_room[row] & _is_used(given, path),
        }
        yield from _periods(given, path, {"direction": f"{path.from_baa} to {path.to_baa}"}, series)


def flowgate_limits(given: Submissions) -> Iterator[Row]:
    found = given.values("flowgate_limit")
    enforced = enforcement(given.frames, found.elements)
    for _, limit, series in sorted(_each(found), key=lambda entry: entry[1].kind != "flowgate"):
        fixed = {"kind": limit.kind.capitalize(), "enforced": enforced[limit.Index]["base"]}
        yield from _periods(given, limit, fixed, series)


def ver_forecasts(given: Submissions) -> Iterator[Row]:
    for _, resource, series in _each(given.values("ver_forecast")):
        yield from _periods(given, resource, {"sc": resource.sc}, series)


def sufficiency_inputs(given: Submissions) -> Iterator[Row]:
    """Each hour's schedules at T-7.5 minutes. With no override, a day's first hour takes its own submitted plan."""
    paths = _tested_transfers(given)
    names, quarter_before = list(paths), np.maximum(4 * np.arange(len(given.hours)) - 1, 0)
    submitted = given.transfer_schedules(names)["No tag in use"][:, quarter_before]

    def override(*types: str) -> np.ndarray:
        return np.fmax.reduce([given.overrides_before_hours(name, names) for name in types])

    mw = np.where(np.isnan(override("transfer_schedule")), submitted, override("transfer_schedule"))
    mw = np.fmax(mw, np.fmax(-override("transfer_reverse_limit"), override("pseudo_tie_lower_limit")))
    mw = np.fmin(mw, override("transfer_limit", "pseudo_tie_upper_limit"))
    lines: list[tuple[str, tuple[str | None, ...], np.ndarray, np.ndarray]] = list(
        zip(names, paths.values(), submitted, mw, strict=True)
    )
    ties = given.values("interchange_schedule", with_reliability_capacity=True)
    scheduled = np.nan_to_num(ties.submitted_mw[:, quarter_before])
    fixed = given.overrides_before_hours("interchange_schedule", list(ties.elements.index))
    fixed = np.where(np.isnan(fixed), scheduled, fixed)
    for position, (name, (baa,)) in enumerate(ties.elements["baas"].items()):
        lines.append((str(name), (None, baa), scheduled[position], fixed[position]))
    exports = set(ties.elements.index[ties.elements["resource_type"] == "export"])
    for hour, start in enumerate(given.hours.to_pydatetime()):
        for name, ends, planned, in_force in lines:
            before, used = planned[hour], in_force[hour]
            sign = -1 if used < 0 or (ends[0] is None and name in exports) else 1
            row: Row = {"baas": tuple(filter(None, ends)), "element": name, "trade_date": given.day}
            row |= {"start_time": start, "end_time": start + timedelta(hours=1), "overridden": bool(used != before)}
            row["to_override"] = (start - timedelta(minutes=15), start)
            for side, baa in zip(("export", "import"), ends[::sign], strict=True):
                row |= {f"{side}_baa": baa, f"{side}_id": baa and name, f"{side}_schedule_mw": baa and abs(float(used))}
            yield row | {"submitted_mw": sign * float(before) + 0.0}


def _tested_transfers(given: Submissions) -> dict[str, tuple[str, str]]:
    """With no transfers registered, the markets join every pair of BAAs."""
    if given.frames["transfers"].empty:
        members = [baa for baa in sorted(set(given.frames["buses"]["baa"])) if _is_member(given, baa)]
        return {f"{a}_{b}": (a, b) for a, b in combinations(members, 2)}
    paths: Iterator[Any] = iter(transfer_paths(given.frames).itertuples())
    return {path.Index: path.baas for path in paths if _is_used(given, path)}


def _is_member(given: Submissions, baa: str) -> bool:
    joined = given.frames["baas"].set_index("baa")["eim_join_date"].get(baa, given.day)
    return (joined or date.max) <= given.day


def _is_used(given: Submissions, path: Any) -> bool:
    """Only a base transfer reaches a BAA that is not in the real-time market."""
    return path.transfer_type == "base" or all(_is_member(given, baa) for baa in path.baas)


def _each(values: Values) -> Iterator[tuple[int, Any, dict[str, np.ndarray]]]:
    series = {"submitted_mw": values.submitted_mw, "override_mw": values.override_mw, "in_force_mw": values.in_force_mw}
    series["status"] = np.where(np.isnan(values.override_mw), values.source, "Overridden")
    for row, element in enumerate(values.elements.itertuples()):
        yield row, element, {name: found[row] for name, found in series.items()}


def _periods(given: Submissions, element: Any, fixed: Row, series: dict[str, np.ndarray]) -> Iterator[Row]:
    """A row for each run of quarter hours in which nothing changes."""
    start = given.quarters[0].to_pydatetime()
    columns = (np.where(pd.isna(values), None, values).tolist() for values in series.values())  # type: ignore[call-overload]
    for values, run in groupby(zip(*columns, strict=True)):
        end, row = start + timedelta(minutes=15 * len(list(run))), dict(zip(series, values, strict=True))
        overridden = any(name.startswith("override") and mw is not None for name, mw in row.items())
        place = {"baas": element.baas, "element": element.Index, "start_time": start, "end_time": end}
        yield place | fixed | row | {"overridden": overridden}
        start = end


def _known(value: Any) -> Any:
    return None if pd.isna(value) else value
