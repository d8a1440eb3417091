"""The limits that an override must meet when it is entered, by hand or in a file.

A run asks less, in `elements.check_overrides`, so that an override that was once accepted still applies.
"""

from collections.abc import Iterator

import pandas as pd

from flexramp.operations.elements import Frames, crossed_shares, elements, transfer_paths
from flexramp.operations.periods import NAMES
from flexramp.settings.overrides import OverrideSettings
from flexramp.tables.operations import OVERRIDE_TYPES
from flexramp.vocabulary.words import pacific

_PLACE = ["element", "interval_start"]
_TRANSFER_LIMITS = ("transfer_limit", "transfer_reverse_limit")
_OUTSIDE = "{override_mw:z,.10g} MW is not within {least_mw:z,.10g} to {most_mw:z,.10g} MW"


def faults(frames: Frames, stored: pd.DataFrame, entered: pd.DataFrame, rules: OverrideSettings) -> Iterator[str]:
    """Why some of the `entered` overrides cannot be taken. An empty `override_mw` there is a withdrawal.

    All are of one trade date: `frames` are its standing tables, and `stored` its overrides once the change is made.
    An element that no table names has no limits yet, and is passed over.
    """
    in_force, given = stored.dropna(subset="override_mw"), entered.dropna(subset="override_mw")
    for override_type, rows in given.groupby("override_type"):
        yield from _of_one_type(frames, str(override_type), rows, rules)
    yield from _of_transfer_schedules(frames, in_force, entered)
    yield from _of_interties(frames, in_force, given)
    # A pseudo-tie's limits are checked together: withdrawing one can leave the other on its wrong side.
    touched = entered[entered["override_type"].str.startswith("pseudo_tie")]
    yield from _in_words(
        crossed_shares(frames, _at_the_places_of(touched, in_force)),
        "the lower limit, {lower:,.10g} MW, would be above the upper, {upper:,.10g} MW",
    )


def _of_one_type(frames: Frames, override_type: str, rows: pd.DataFrame, rules: OverrideSettings) -> Iterator[str]:
    known = elements(frames, override_type)
    is_another_kind = rows["element"].isin(_namesakes(frames, override_type)) & ~rows["element"].isin(known.index)
    yield from _in_words(rows[is_another_kind], f"it is not {OVERRIDE_TYPES[override_type]}")
    if override_type == "transfer_schedule":
        return
    if "standing_mw" in known:
        known = _with_room_above(known, override_type, rules.highest_limit_ratio)
        reason = (
            f"; a limit may be raised to {rules.highest_limit_ratio:g} times the registered {{rating_mw:,.10g}} MW "
            "(overrides.highest_limit_ratio). For more, register a higher limit from an effective_date"
        )
    else:
        reason = ", as its pmax_mw is {pmax_mw:,.10g}"
        reason += "; imports are positive and exports negative" if override_type == "interchange_schedule" else ""
    yield from _in_words(_outside(rows.join(known.filter(like="_mw"), on="element", how="inner")), _OUTSIDE + reason)


def _namesakes(frames: Frames, override_type: str) -> pd.Series:
    """The names in the table that the type's elements come from."""
    if override_type.startswith(("transfer", "pseudo_tie")):
        return frames["transfers"]["transfer"]
    if override_type.startswith("intertie"):
        return frames["interties"]["intertie"]
    return frames["branches"]["branch"] if override_type == "flowgate_limit" else frames["resources"]["resource"]


def _with_room_above(known: pd.DataFrame, override_type: str, ratio: float) -> pd.DataFrame:
    """0 <= limit <= ratio x rating. A pseudo-tie's limits are signed, and its rating is the larger of the two."""
    if not override_type.startswith("pseudo_tie"):
        return known.assign(rating_mw=known["standing_mw"], most_mw=(ratio * known["standing_mw"]).round(6))
    rating = known[["limit_mw", "reverse_limit_mw"]].abs().max(axis=1)
    return known.assign(rating_mw=rating, least_mw=-(ratio * rating).round(6), most_mw=(ratio * rating).round(6))


def _of_transfer_schedules(frames: Frames, in_force: pd.DataFrame, entered: pd.DataFrame) -> Iterator[str]:
    """-reverse limit <= schedule <= limit, each as it is in force in that quarter hour.

    An overridden limit cuts the schedule, so one may always be lowered. A registered limit does not, so an overridden
    one cannot be withdrawn from under a schedule that needs it.
    """
    paths = elements(frames, "transfer_schedule")
    rows = in_force[(in_force["override_type"] == "transfer_schedule") & in_force["element"].isin(paths.index)]
    if rows.empty:
        return
    rows = rows.assign(
        most_mw=_limit_in_force(in_force, rows, "transfer_limit", paths["limit_mw"]),
        least_mw=-_limit_in_force(in_force, rows, "transfer_reverse_limit", paths["reverse_limit_mw"]),
    )
    schedules = entered[entered["override_type"] == "transfer_schedule"]
    withdrawn = entered[entered["override_type"].isin(_TRANSFER_LIMITS) & entered["override_mw"].isna()]
    for changed, remedy in (
        (schedules, "the transfer's limits then; for more, first override the limit"),
        (withdrawn, "the transfer's limits once that is withdrawn; first withdraw or lower the schedule's override"),
    ):
        yield from _in_words(_outside(_at_the_places_of(changed, rows)), f"{_OUTSIDE}, {remedy}")


def _of_interties(frames: Frames, in_force: pd.DataFrame, given: pd.DataFrame) -> Iterator[str]:
    """Overridden schedules one way - the most that can be scheduled the other way <= the intertie's limit in force."""
    if not (given["override_type"] == "interchange_schedule").any():
        return
    units, ties = elements(frames, "interchange_schedule"), frames["interties"].set_index("intertie")
    units = units[units["intertie"].isin(ties.index)]
    fixed = in_force[in_force["override_type"] == "interchange_schedule"]
    fixed = fixed.join(units[["intertie", "least_mw", "most_mw"]], on="element", how="inner")
    if fixed.empty:
        return
    paths = transfer_paths(frames)
    on_transfers = paths[["limit_mw", "reverse_limit_mw"]].abs().max(axis=1).groupby(paths["intertie"]).sum()
    for word, sign, other_end in (("import", 1, "least_mw"), ("export", -1, "most_mw")):
        # Start with every schedule as far the other way as it can go, and then move the overridden ones.
        opposed = sign * units.groupby("intertie")[other_end].sum() - on_transfers.reindex(ties.index, fill_value=0)
        moved = sign * (fixed["override_mw"] - fixed[other_end])
        moved_in_all = moved.groupby([fixed["intertie"], fixed["interval_start"]]).transform("sum")
        at_the_tie = fixed.assign(element=fixed["intertie"])
        rows = fixed.assign(
            net_mw=(fixed["intertie"].map(opposed) + moved_in_all).round(6),
            limit_mw=_limit_in_force(in_force, at_the_tie, f"intertie_{word}_limit", ties[f"{word}_limit_mw"]),
        )
        rows = rows[(rows["net_mw"] > rows["limit_mw"]) & (sign * rows["override_mw"] > 0)]
        yield from _in_words(
            _at_the_places_of(given[given["override_type"] == "interchange_schedule"], rows),
            f"{{override_mw:,.10g}} MW would put a net {word} of at least {{net_mw:,.10g}} MW on {{intertie}}, whose "
            f"{word} limit then is {{limit_mw:,.10g}} MW; for more, first override that limit",
        )


def _limit_in_force(in_force: pd.DataFrame, rows: pd.DataFrame, override_type: str, standing: pd.Series) -> pd.Series:
    """For each row's element and quarter hour: the overridden limit, or else the registered one."""
    overridden = in_force[in_force["override_type"] == override_type].set_index(_PLACE)["override_mw"]
    found = overridden.reindex(pd.MultiIndex.from_frame(rows[_PLACE])).set_axis(rows.index)
    return found.fillna(rows["element"].map(standing))


def _at_the_places_of(chosen: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.merge(chosen[_PLACE].drop_duplicates(), on=_PLACE)


def _outside(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[~rows["override_mw"].between(rows["least_mw"], rows["most_mw"])]


def _in_words(faulty: pd.DataFrame, cause: str) -> Iterator[str]:
    """Each element's first."""
    for _, row in faulty.sort_values("interval_start").drop_duplicates("element").iterrows():
        place = f"the {NAMES[row['override_type']]} of {row['element']} at {pacific(row['interval_start'])}"
        yield f"{place}: {cause.format(**row)}"
