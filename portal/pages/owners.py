"""Which resources are the viewer's on a trade date."""

from flexramp.tables.dated import in_force_sql
from flexramp.tables.resources import RESOURCES
from portal.marts import Row
from portal.page import PageRequest

# A market places a resource in the BAA of its bus. Before any has run, only its own row can say.
_REGISTERED = f"""
    select * from (
        select registered.* replace (coalesce(placed.baa, registered.baa) as baa)
        from {in_force_sql(RESOURCES, "$day")} as registered left join marts.master_file as placed using (resource)
    )
    where {{own}} order by resource
"""


def own_resources(page: PageRequest) -> dict[str, Row]:
    """Each one's row of `resources`, by its name."""
    query = _REGISTERED.replace("{own}", page.viewer.own_rows(baa="baa", sc="sc"))
    return {row["resource"]: row for row in page.marts.rows(query)}
