"""From a report's figures to the rows of the published tables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from flexramp.readers.layouts import checked
from flexramp.readers.published.figures import Doubts, where
from flexramp.readers.published.reports import Named
from flexramp.readers.sheets import Sheet
from flexramp.tables import published_requirements as published
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.schema import Table
from flexramp.vocabulary.terms import AREAS

Rows = list[tuple[Table, pd.DataFrame]]
_PERCENTILES = {"high": 0.975, "low": 0.025}  # CAISO's, for a report that does not give them.
_FUELS = ("solar", "wind")
_TERMS = [name for name in published.PUBLISHED_TESTS.names if name.endswith("_mw")]
_CURVE = ["market", "baa", "interval_start", "direction"]


@dataclass(frozen=True)
class Report:
    """`figures` has a row for each value, indexed by its line. Its `figure` is empty where the report must say."""

    sheet: Sheet
    name: Named
    figures: pd.DataFrame
    doubts: Doubts

    def kept(self, figures: pd.DataFrame, table: Table, names: Iterable[str] = ()) -> pd.DataFrame:
        """The figures that the table has a column for, or else that are among `names`. The others are named."""
        is_known = figures["figure"].isin([*names] or table.names)
        for series in (column for column in table.columns if column.name == "series"):
            is_known &= figures["series"].isna() | figures["series"].isin(series.choices)
        for heading, rows in figures[~is_known].groupby("heading"):
            if (figures["heading"] == heading).sum() == len(rows):
                self.doubts.headings.append(str(heading))
            else:
                self.doubts.labels.append(f"those of {str(heading).upper()} in {where(self.sheet, rows.index)}")
        return figures[is_known]

    def need(self, figures: pd.DataFrame, aspect: str, example: str) -> None:
        if (lacking := figures[aspect].isna()).any():
            first = figures[lacking]
            raise self.sheet.fault(
                f"nothing gives its {aspect}, such as {example}", first.index[0], first["heading"].iloc[0]
            )

    def side_by_side(self, figures: pd.DataFrame, table: Table) -> pd.DataFrame:
        """A row for each key, with a column for each figure. Lines that repeat a key must agree."""
        key = [name for name in table.key if name != "trade_date"]
        distinct = figures.drop_duplicates([*key, "figure", "value"])
        clashes = distinct[distinct.duplicated([*key, "figure"], keep=False)]
        if len(clashes):
            clashes = clashes.sort_values([*key, "figure"], kind="stable")
            one, other = clashes.iloc[0], clashes.iloc[1]
            raise self.sheet.fault(
                f"{other['figure']} is {other['value']}, but {one['heading'].upper()} in {self.sheet.unit} {one.name} "
                f"gives {one['value']} for the same {', '.join(key)}",
                other.name,
                other["heading"],
            )
        columns = {name: distinct["value"].where(distinct["figure"] == name) for name in distinct["figure"].unique()}
        sparse = distinct[key].assign(line=distinct.index, **columns)
        return sparse.groupby(key, as_index=False, sort=False).first().set_index("line")

    def rows(self, table: Table, wide: pd.DataFrame) -> Rows:
        for column in (column for column in table.columns if column.kind == "float" and column.name in wide):
            low, high = (-np.inf if column.minimum is None else column.minimum), column.maximum or np.inf
            if len(wrong := wide[column.name][(wide[column.name] < low) | (wide[column.name] > high)]):
                cause = f"{column.name} is {wrong.iloc[0]:g}, and must be from {low:,.0f} to {high:,.0f}"
                raise self.sheet.fault(cause, wrong.index[0])
        return [(table, checked(self.sheet, table, wide) if len(wide) else pd.DataFrame())]

    def unsigned(
        self, figures: pd.DataFrame, telling: Iterable[str], others: Iterable[str] = (), usual: bool = False
    ) -> pd.DataFrame:
        """Downward figures as positive, in a market whose `telling` ones are all negative or zero. `others` turn too."""
        is_down, turned = figures["direction"] == "down", [*telling, *others]
        shown = (
            figures["value"]
            .where(is_down & figures["figure"].isin(list(telling)))
            .groupby(figures["market"].to_numpy())
        )
        turns = is_down & figures["figure"].isin(turned) & (shown.transform("max") <= 0) & (shown.transform("min") < 0)
        if turns.any() and not usual:
            listed = ", ".join(figures["heading"][turns].str.upper().unique())
            self.doubts.assumed.append(f"its downward figures are negative, so their signs are reversed in {listed}")
        return figures.assign(value=figures["value"].mask(turns, 0.0 - figures["value"]))


def _called(figures: pd.DataFrame, names: dict[str, str]) -> pd.DataFrame:
    """With the figures' names in a table. The empty name is that of a plain value."""
    return figures.assign(figure=figures["figure"].fillna("").replace(names))


def _forecasts(report: Report) -> Rows:
    figures, table = _called(report.figures, {"": "forecast"}), published.PUBLISHED_FORECASTS
    is_advisory_load = "sld_adv_fcst" in report.name.words
    if is_advisory_load:
        figures = figures.fillna({"series": "demand", "run_type": "advisory"})
    report.need(figures[figures["figure"] == "forecast"], "series", "DEMAND, SOLAR or WIND")
    figures = report.kept(
        figures.assign(figure=(figures["series"] + "_mw").where(figures["figure"] == "forecast")), table
    )
    is_real_time = figures["market"] != "dam"
    if (is_real_time & figures["run_type"].isna()).any():
        report.doubts.assumed.append(
            "nothing says whether its forecasts are advisory or binding, so they are read as advisory"
        )
    run = figures["market"].mask(is_real_time, figures["market"] + "_" + figures["run_type"].fillna("advisory"))
    if (figures["days_ahead"] > 1).any():
        raise report.sheet.fault("forecasts for 2DA and 3DA are read from SLD_FCST and SLD_REN_FCST alone")
    wide = report.side_by_side(figures.assign(run=run), table)
    ours = wide[(wide["run"] != "dam") & ~wide["baa"].isin(AREAS) & ~wide["baa"].str.endswith("_PASS_GRP")]
    return report.rows(table, wide) + report.rows(FORECASTS, ours)


def _at_percentiles(report: Report, figures: pd.DataFrame) -> pd.DataFrame:
    """Net demand is high when solar and wind are low, so an upward requirement rests on their low percentile."""
    report.need(figures, "series", "DEMAND, SOLAR or WIND")
    is_high = (figures["direction"] == "up") != figures["series"].isin(_FUELS)
    by_direction = is_high.map({True: "high", False: "low"}).where(figures["direction"].notna())
    unnumbered = figures[figures["percentile"].isna()]
    if len(unnumbered):
        report.doubts.assumed.append("it gives no percentiles, so high and low are read as 0.975 and 0.025")
    if (unnumbered["side"].isna() & unnumbered["series"].isin(_FUELS)).any():
        report.doubts.assumed.append(
            "solar and wind under UP are read as their low percentile, which sizes the upward requirement; if they are "
            "the high one, give --label UP=high --label DOWN=low"
        )
    is_fuel = figures["series"].isin(_FUELS) & figures["direction"].notna() & figures["percentile"].notna()
    if (is_fuel & ((figures["percentile"] > 0.5) != is_high)).any():
        report.doubts.assumed.append(
            "solar or wind has a high percentile under UP, or a low one under DOWN. It is read as that of the fuel's own "
            "error, and so sizes the other direction; if the direction is what counts, give --column PERCENTILE=ignore"
        )
    sides = figures["side"].mask(figures["side"].isna(), by_direction)
    figures = figures.assign(
        percentile=figures["percentile"].mask(figures["percentile"].isna(), sides.map(_PERCENTILES))
    )
    report.need(figures, "percentile", "0.975, HIGH or UP")
    return figures.astype({"percentile": "float64"})


def _histograms(report: Report) -> Rows:
    table = published.PUBLISHED_HISTOGRAMS
    figures = report.kept(
        _called(report.figures, dict.fromkeys(("", "histogram", "uncertainty_mw", "forecast"), "value_mw")), table
    )
    return report.rows(table, report.side_by_side(_at_percentiles(report, figures), table))


def _polynomials(report: Report) -> Rows:
    table, figures = published.PUBLISHED_POLYNOMIALS, report.figures
    # The mosaic polynomial is the regression of the net demand error.
    figures = report.kept(figures.assign(series=figures["series"].replace("net_demand", "mosaic")), table, "abc")
    wide = report.side_by_side(_at_percentiles(report, figures), table)
    for name in "abc" if len(wide) else "":
        if name not in wide or wide[name].isna().all():
            raise report.sheet.fault(f"it has no coefficient {name.upper()}, of a x² + b x + c")
    if len(wide) and not (is_whole := wide[list("abc")].notna().all(axis="columns")).all():
        report.doubts.assumed.append(
            f"left out polynomials that lack a coefficient: {where(report.sheet, wide.index[~is_whole])}"
        )
        wide = wide[is_whole]
    return report.rows(table, wide)


def _thresholds(report: Report) -> Rows:
    table, figures = published.PUBLISHED_THRESHOLDS, report.figures
    side = figures["side"].mask(figures["percentile"] > 0.5, "high").mask(figures["percentile"] < 0.5, "low")
    is_histogram = (figures["figure"] == "histogram") | (figures["figure"].isna() & figures["percentile"].notna())
    figures = report.kept(
        figures.assign(figure=figures["figure"].mask(is_histogram, "histogram_" + side + "_mw")), table
    )
    for_both = figures[figures["direction"].isna() & figures["figure"].str.startswith("histogram")]
    others = figures[figures["direction"].notna() | ~figures["figure"].str.startswith("histogram")]
    figures = pd.concat([others, for_both.assign(direction="up"), for_both.assign(direction="down")])
    report.need(figures, "direction", "UP or DOWN")
    return report.rows(table, report.side_by_side(report.unsigned(figures, ("min_mw", "max_mw")), table))


def _requirements(report: Report) -> Rows:
    table = published.PUBLISHED_REQUIREMENTS
    own = "procured_mw" if "cap_req_awrd" in report.name.words else "requirement_mw"
    figures = report.kept(_called(report.figures, {"requirement": own, "uncertainty_mw": "requirement_mw"}), table)
    report.need(figures, "direction", "UP, DOWN, IRU or IRD")
    figures = report.unsigned(figures, ("requirement_mw", "procured_mw"))
    figures = figures.fillna({"days_ahead": report.name.days_ahead}).astype({"days_ahead": "int64"})
    return report.rows(table, report.side_by_side(figures, table))


def _curves(report: Report) -> Rows:
    table = published.PUBLISHED_CURVES
    figures = report.kept(_called(report.figures, {"": "quantity_mw"}), table, ("quantity_mw", "price"))
    report.need(figures, "direction", "UP, DOWN, IRU or IRD")
    for name in ("quantity_mw", "price"):
        figures = report.unsigned(figures, (name,), usual=True)
    is_numbered = figures["segment"].notna().all()
    wide = report.side_by_side(figures if is_numbered else figures.assign(segment=figures.index), table)
    if not len(wide):
        return report.rows(table, wide)
    wide = wide.reindex(columns=[*_CURVE, "segment", "quantity_mw", "price"])
    if (lacking := wide[["quantity_mw", "price"]].isna().any(axis="columns")).any():
        raise report.sheet.fault("a segment needs both SEGMENT_MW and SEGMENT_PRC", wide.index[lacking][0])
    if is_numbered:
        wide = wide.sort_values([*_CURVE, "segment"])
    else:
        wide = wide.drop_duplicates([*_CURVE, "quantity_mw", "price"]).sort_values([*_CURVE, "quantity_mw", "price"])
        report.doubts.assumed.append(
            "its segments have no numbers, so they are ordered by their MW, read as counted from zero"
        )
    curves = wide.groupby(_CURVE)
    # A demand curve's prices fall, and a surplus curve's rise.
    turns_back = curves["price"].diff() * np.where(wide["market"] == "dam", -1, 1) < 0
    if (wrong := (curves["quantity_mw"].diff() < 0) | (turns_back & (not is_numbered))).any():
        cause = "its MW are not in the order of its segments, so they may be widths; give each segment's end, from zero"
        raise report.sheet.fault(cause, wide.index[wrong][0])
    counts_from_zero = curves["segment"].transform("min") == 0
    numbers = wide["segment"] + counts_from_zero if is_numbered else curves.cumcount() + 1
    return report.rows(table, wide.assign(segment=numbers.astype("int64")))


def _the_requirement(report: Report) -> str:
    """FLEX_RAMP_REQ_MW is the whole need in one of CAISO's reports, and seems to be the uncertainty in another."""
    figures = report.figures
    given = set(figures["figure"].dropna())
    headings = figures["heading"][figures["figure"] == "requirement"].str.upper()
    if not len(headings):
        return "need_mw"
    heading = headings.iloc[0]
    if "need_mw" in given and "uncertainty_mw" not in given:
        report.doubts.assumed.append(
            f"{heading} is read as the uncertainty requirement, since another column has the whole need; if it is not, "
            f"give --column {heading}=ignore"
        )
        return "uncertainty_mw"
    if "need_mw" not in given and ("uncertainty_mw" in given or "ene_flex_ramp_reqt" in report.name.words):
        return "need_mw"
    raise report.sheet.fault(
        f"{heading} could be the whole need or the uncertainty alone; say which with --column {heading}=need_mw or "
        f"--column {heading}=uncertainty_mw"
    )


def _tests(report: Report) -> Rows:
    table, figures = published.PUBLISHED_TESTS, _called(report.figures, {"requirement": _the_requirement(report)})
    is_change = (figures["figure"] == "") & (figures["series"] == "net_demand")
    figures = figures.assign(figure=figures["figure"].mask(is_change, "demand_change_mw"))
    figures = figures.assign(value=figures["value"].fillna(figures["status"].map({"passed": 1.0, "failed": 0.0})))
    figures = report.kept(_called(figures, {"status": "passed"}), table, (*_TERMS, "passed"))
    report.need(figures, "direction", "UP or DOWN")
    figures = report.unsigned(figures, ("uncertainty_mw",), ("need_mw", "demand_change_mw"))
    figures = figures.fillna({"test": "flexible_ramp", "minutes_before": published.FINAL_TEST})
    figures = figures.astype({"minutes_before": "int64"})
    wide = report.side_by_side(figures[figures["market"] == "fmm"], table)
    if "passed" in wide:
        wide["passed"] = wide["passed"].astype("boolean")
    is_final = (figures["minutes_before"] == published.FINAL_TEST) & (figures["test"] == "flexible_ramp")
    is_requirement = is_final & (figures["figure"] == "uncertainty_mw")
    if len(untested := figures[(figures["market"] != "fmm") & ~is_requirement]):
        listed = ", ".join(untested["heading"].str.upper().unique())
        report.doubts.assumed.append(
            f"the tests are for RTPD's intervals, so left out {listed} in {where(report.sheet, untested.index)}"
        )
    return report.rows(table, wide) + _requirements(replace(report, figures=figures[is_requirement]))


def _pass_groups(report: Report) -> Rows:
    table = published.PUBLISHED_PASS_GROUPS
    figures = report.kept(report.figures, table, ("status",))
    report.need(figures, "direction", "UP or DOWN")
    if (is_day_ahead := figures["market"] == "dam").any():
        raise report.sheet.fault("pass groups are for RTPD or RTD, and this is for DAM", figures.index[is_day_ahead][0])
    return report.rows(table, report.side_by_side(figures.assign(value=figures["status"]), table))


READERS: dict[Table, Callable[[Report], Rows]] = {
    published.PUBLISHED_FORECASTS: _forecasts,
    published.PUBLISHED_HISTOGRAMS: _histograms,
    published.PUBLISHED_POLYNOMIALS: _polynomials,
    published.PUBLISHED_THRESHOLDS: _thresholds,
    published.PUBLISHED_REQUIREMENTS: _requirements,
    published.PUBLISHED_CURVES: _curves,
    published.PUBLISHED_TESTS: _tests,
    published.PUBLISHED_PASS_GROUPS: _pass_groups,
}
