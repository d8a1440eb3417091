"""Where released modules used to be. Importing an old path gives the module at its new one."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

MOVED = {
    "assets.day_ahead.case": "solvers.frames.day_ahead",
    "assets.frames": "solvers.frames.rows",
    "assets.market": "solvers.frames.market",
    "assets.market.network": "solvers.frames.market.network",
    "assets.market.nodal": "solvers.frames.market.nodal",
    "assets.market.references": "solvers.frames.market.references",
    "assets.market.results": "solvers.frames.market.results",
    "assets.market.rules": "solvers.frames.market.rules",
    "assets.market.series": "solvers.frames.market.series",
    "assets.market.units": "solvers.frames.market.units",
    "assets.real_time.forecasts": "solvers.frames.real_time.forecasts",
    "assets.real_time.overrides": "solvers.frames.real_time.overrides",
    "assets.real_time.results": "solvers.frames.real_time.results",
    "assets.real_time.starts": "solvers.frames.real_time.starts",
    "assets.real_time.states": "solvers.frames.real_time.states",
    "assets.requirements.calibrations": "solvers.frames.uncertainty.calibrations",
    "flexramp.billing.words": "flexramp.vocabulary.words",
    "flexramp.catalog": "flexramp.storage.catalog",
    "flexramp.errors": "flexramp.vocabulary.errors",
    "flexramp.files": "flexramp.storage.files",
    "flexramp.grids": "flexramp.tables.grids",
    "flexramp.home": "flexramp.storage.home",
    "flexramp.inert": "flexramp.vocabulary.inert",
    "flexramp.journal": "flexramp.storage.journal",
    "flexramp.lineage": "flexramp.storage.lineage",
    "flexramp.pruned": "flexramp.storage.pruned",
    "flexramp.schema": "flexramp.tables.schema",
    "flexramp.sql": "flexramp.tables.sql",
    "flexramp.store": "flexramp.storage.store",
    "flexramp.terms": "flexramp.vocabulary.terms",
    "flexramp.trade_calendar": "flexramp.vocabulary.trade_calendar",
    "orchestration.billing": "orchestration.cli.billing",
    "orchestration.billing.commands": "orchestration.cli.billing.commands",
    "orchestration.billing.explain": "orchestration.cli.billing.explain",
    "orchestration.billing.export": "orchestration.cli.billing.export",
    "orchestration.billing.reconcile": "orchestration.cli.billing.reconcile",
    "orchestration.billing.staleness": "orchestration.cli.billing.staleness",
    "orchestration.billing.summary": "orchestration.cli.billing.summary",
    "orchestration.cautions": "orchestration.cli.cautions",
    "orchestration.cluster.commands": "orchestration.cli.cluster_commands",
    "orchestration.demo": "orchestration.cli.demo",
    "orchestration.explain": "orchestration.cli.explain",
    "orchestration.opf": "orchestration.cli.opf",
    "orchestration.options": "orchestration.cli.options",
    "orchestration.output": "orchestration.cli.output",
    "orchestration.portal_commands": "orchestration.cli.portal_commands",
    "orchestration.publication": "orchestration.cli.publication",
    "orchestration.report_commands": "orchestration.cli.report_commands",
    "orchestration.studies": "orchestration.cli.studies",
    "orchestration.studies.backtest": "orchestration.cli.studies.backtest",
    "orchestration.studies.report": "orchestration.cli.studies.report",
    "orchestration.studies.scenario_runs": "orchestration.scenario_runs",
    "orchestration.studies.what_if": "orchestration.cli.studies.what_if",
    "orchestration.summaries": "orchestration.cli.summaries",
    "orchestration.upkeep.commands": "orchestration.cli.upkeep_commands",
    "orchestration.upkeep.stages": "flexramp.upkeep.stages",
    "orchestration.upkeep.status": "orchestration.cli.status",
}
# Names that left a module which is still there.
MOVED_NAMES = {
    "assets.requirements.models.fit_all": "solvers.frames.uncertainty.models",
    "flexramp.tables.resources.CERTIFIED_CAPACITIES": "flexramp.tables.master_file",
    "flexramp.tables.resources.IMBALANCE_HUBS": "flexramp.tables.master_file",
    "flexramp.tables.resources.MASTER_FILE": "flexramp.tables.master_file",
}


def moved_from(module: str) -> Callable[[str], Any]:
    """A `__getattr__` for such a module."""

    def find(name: str) -> Any:
        if f"{module}.{name}" not in MOVED_NAMES:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(MOVED_NAMES[f"{module}.{name}"]), name)

    return find


class _Finder:
    """Both paths give the same module object, so its classes, caches and patches are shared."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in MOVED:
            return None
        package = getattr(sys.modules.get(name.partition(".")[0]), "__file__", None)
        ours = package and Path(package).parents[1] == Path(__file__).parents[1]  # A user may have an `assets` too.
        return ModuleSpec(name, self) if ours else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        sys.modules[placeholder.__name__] = import_module(MOVED[placeholder.__name__])


def install() -> None:
    """First in line: under a moved package, Python's own finder would load a second copy of each module."""
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
