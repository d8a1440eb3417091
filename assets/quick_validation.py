"""Validating with Great Expectations, without the work that it repeats.

An expectation builds its `configuration` anew whenever that is read, some 75 times in a validation, which is a third of a
small table's time. No expectation changes while it is validated, so each keeps its first. If the property is gone,
validation is only slower.
"""

from contextvars import ContextVar
from typing import Any

from great_expectations.expectations.expectation import Expectation

# By id, each expectation with its configuration. Holding the expectation keeps its id from being used again.
_known: ContextVar[dict[int, tuple[Any, Any]] | None] = ContextVar("configurations", default=None)
_stock: Any = vars(Expectation).get("configuration")


def validate(batch: Any, suite: Any, result_format: str | dict[str, Any]) -> Any:
    token = _known.set({})
    try:
        return batch.validate(suite, result_format=result_format)
    finally:
        _known.reset(token)


def _configuration(expectation: Any) -> Any:
    known = _known.get()
    if known is None:  # Someone else's use of the library.
        return _stock.fget(expectation)
    if id(expectation) not in known:
        known[id(expectation)] = expectation, _stock.fget(expectation)
    return known[id(expectation)][1]


if isinstance(_stock, property):
    Expectation.configuration = property(_configuration)
