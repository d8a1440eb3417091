"""The warm-ups and the report on seams as assets."""

from assets.chunks.seams import READS, SEAM_REPORT, refresh_seams
from assets.declare import input_assets, work_assets
from assets.specs import table_spec
from flexramp.stages.seams import MARKETS
from flexramp.tables.seams import SEAMS

_WARM_UPS = [table_spec(table) for market in MARKETS for table in market.warm_up_tables]
_SEAMS = table_spec(SEAMS, READS).replace_attributes(code_version=SEAM_REPORT.version(SEAMS))

ASSETS = [
    input_assets("warm_ups", _WARM_UPS, group="chunks"),  # A chunk's run writes them.
    work_assets(SEAM_REPORT.name, "chunks", [_SEAMS], refresh_seams),
]
