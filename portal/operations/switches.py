"""Which flow limits hold in the base case and in each deployment scenario (DAME-BRQ-04004)."""

from typing import Annotated, Any

import pandas as pd
from fastapi import APIRouter, Form, Response
from pydantic import BaseModel

from flexramp.operations import changes
from flexramp.operations.elements import Frames, flow_limits
from flexramp.operations.registered import registered
from flexramp.storage.store import Store
from flexramp.vocabulary.errors import FlexrampError
from portal.marts import Row
from portal.operations.shared import baa_filter, outcome, submit
from portal.page import Page, PageRequest, only

router = APIRouter(dependencies=[only("operator", "baa", "regulator")])

SCENARIOS = {"base": "Base case", "up": "Upward deployment", "down": "Downward deployment"}
_CHOICES = {"on": True, "off": False, "default": None}
_COLUMNS = {"baa": None, "constraint": None, "kind": None, "group": None, "limit_mw": None} | SCENARIOS


class SwitchForm(BaseModel):
    name: str = ""
    base: str = ""
    up: str = ""
    down: str = ""


def enforcement(frames: Frames, limits: pd.DataFrame) -> dict[Any, dict[str, bool]]:
    """By limit and scenario. A name outranks its group, and what is off in the base case is off in all."""
    given = frames["constraint_switches"].set_index(["scenario", "constraint_name"])["enforced"].to_dict()
    found = {}
    for name, group in limits["constraint_group"].items():
        on = {scenario: given.get((scenario, name), given.get((scenario, group), True)) for scenario in SCENARIOS}
        found[name] = {scenario: on["base"] and on[scenario] for scenario in SCENARIOS}
    return found


@router.get("/operations/switches")
def switches(page: Page) -> Response:
    return _show(page, SwitchForm())


@router.post("/operations/switches", dependencies=[only("operator")])
def change_switches(page: Page, form: Annotated[SwitchForm, Form()]) -> Response:
    def save() -> int | None:
        chosen = {scenario: choice for scenario in SCENARIOS if (choice := getattr(form, scenario))}
        if not chosen or set(chosen.values()) - set(_CHOICES):
            raise FlexrampError("choose Enforced, Off or Default for at least one scenario")
        settings = {scenario: _CHOICES[choice] for scenario, choice in chosen.items()}
        return changes.switch(page.home, str(page.viewer.name), form.name, settings)

    return submit(page, save, lambda error: _show(page, form, error))


def _show(page: PageRequest, form: SwitchForm, error: str | None = None) -> Response:
    frames = registered(Store(page.home))
    (baas, baa), limits = baa_filter(page, frames), flow_limits(frames).sort_index()
    enforced = enforcement(frames, limits)
    rows: list[Row] = [
        {
            "baa": baa or ", ".join(x["baas"]),
            "constraint": name,
            "kind": x["kind"].capitalize(),
            "limit_mw": x["standing_mw"],
        }
        | {"group": x["constraint_group"] if pd.notna(x["constraint_group"]) else None}
        | _badges(enforced[name])
        for name, x in limits.to_dict("index").items()
        if baa is None or baa in x["baas"]
    ]
    if page.wants_csv and not error:
        return page.csv(rows, "constraint_switches", list(_COLUMNS))
    names = {row["group"]: f"{row['group']} (group)" for row in rows if row["group"]}
    names |= {row["constraint"]: row["constraint"] for row in rows}
    stored = [
        {"constraint_or_group": name} | _badges(dict(zip(given["scenario"], given["enforced"], strict=True)))
        for name, given in frames["constraint_switches"].groupby("constraint_name")
        if baa is None or name in names
    ]
    # A switch can outlive its constraint, and must then be taken away.
    names |= {
        x["constraint_or_group"]: f"{x['constraint_or_group']} (unknown)"
        for x in stored
        if x["constraint_or_group"] not in names
    }
    return page.render(
        "operations/switches.html",
        422 if error else 200,
        baas=baas,
        baa=baa,
        rows=rows,
        stored=stored,
        names=names,
        columns=_COLUMNS,
        scenarios=SCENARIOS,
        form=form,
        error=error,
        outcome=None if error else outcome(page),
    )


def _badges(enforced: dict[str, bool]) -> Row:
    words = {scenario: "Enforced" if on else "Off" for scenario, on in enforced.items()}
    tones = {f"{scenario}_tone": "warn" for scenario, on in enforced.items() if not on}
    return {scenario: words.get(scenario, "Default") for scenario in SCENARIOS} | tones
