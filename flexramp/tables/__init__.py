"""Every stored table. Each is one Dagster asset and one view in `marts`, under the same name."""

from flexramp.schema import Table
from flexramp.tables import forecasts, requirements, samples

TABLES: dict[str, Table] = {
    table.name: table
    for module in (forecasts, samples, requirements)
    for table in vars(module).values()
    if isinstance(table, Table)
}
