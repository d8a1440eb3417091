"""flexramp's other packages have common names, and a user's folder may hold an `assets.py` or a `solvers.py`.

While the library works, those names mean flexramp's packages. Before and after, they mean the user's modules.
"""

import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

_ROOT = Path(__file__).parents[2]
_NAMES = ("assets", "dbt_project", "orchestration", "portal", "solvers")
_set_aside: dict[str, ModuleType] = {}  # Ours, between calls.
_one_at_a_time = threading.RLock()


class _Ours:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [str(_ROOT)]) if name in _NAMES else None


@contextmanager
def own_packages() -> Iterator[None]:
    taken = [name for name in _NAMES if _is_anothers(name)]
    if not taken:
        yield
        return
    with _one_at_a_time:
        theirs, finder = _remove(sys.modules, taken), _Ours()
        sys.modules.update(_remove(_set_aside, taken))
        sys.meta_path.insert(0, finder)
        try:
            yield
        finally:
            sys.meta_path.remove(finder)
            _set_aside.update(_remove(sys.modules, taken))
            sys.modules.update(theirs)


def _is_anothers(name: str) -> bool:
    """Whether the name is imported, or would be, from anywhere but beside flexramp."""
    if name in sys.modules:
        file = getattr(sys.modules[name], "__file__", None)
    elif name in _set_aside:
        return True
    else:
        file = getattr(PathFinder.find_spec(name), "origin", None)
    return file is None or Path(file).resolve() != (_ROOT / name / "__init__.py").resolve()


def _remove(modules: dict[str, ModuleType], packages: list[str]) -> dict[str, ModuleType]:
    return {name: modules.pop(name) for name in list(modules) if name.partition(".")[0] in packages}
