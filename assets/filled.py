"""A Great Expectations expectation over many columns. Each expectation has a fixed cost, and most are this one's."""

from typing import Any, ClassVar

import pandas as pd
from great_expectations.core.metric_domain_types import MetricDomainTypes
from great_expectations.execution_engine import PandasExecutionEngine
from great_expectations.expectations.expectation import BatchExpectation
from great_expectations.expectations.metrics.metric_provider import metric_value
from great_expectations.expectations.metrics.table_metric_provider import TableMetricProvider

_METRIC = "table.columns_with_nulls"


class ColumnsWithNulls(TableMetricProvider):  # type: ignore[misc]
    metric_name = _METRIC

    @metric_value(engine=PandasExecutionEngine)
    def _pandas(cls, execution_engine: Any, metric_domain_kwargs: Any, **_: Any) -> list[str]:
        frame: pd.DataFrame = execution_engine.get_compute_domain(metric_domain_kwargs, MetricDomainTypes.TABLE)[0]
        return [str(name) for name, values in frame.items() if values.hasnans]


class ExpectColumnsToBeFilled(BatchExpectation):  # type: ignore[misc]
    """Expect none of these columns to hold a null. The observed value names those that do."""

    column_list: list[str]

    metric_dependencies: ClassVar[tuple[str, ...]] = (_METRIC,)
    success_keys: ClassVar[tuple[str, ...]] = ("column_list",)

    def _validate(self, metrics: dict[str, Any], **_: Any) -> dict[str, Any]:
        empty = [name for name in self.column_list if name in metrics[_METRIC]]
        return {"success": not empty, "result": {"observed_value": empty}}
