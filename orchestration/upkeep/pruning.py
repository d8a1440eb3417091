"""`flexramp prune` as a Dagster job, with a schedule that is off until it is switched on."""

import dagster as dg

from assets.resources import HomeResource
from flexramp.upkeep.prune import prune
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import ZONE


@dg.op
def delete_aged(context: dg.OpExecutionContext, home: HomeResource) -> None:
    try:
        context.log.info("\n".join(prune(home.open(), delete=True)))
    except (FlexrampError, OSError) as error:
        raise dg.Failure(str(error), allow_retries=False) from error


@dg.job(description="Deletes history that has aged out, and leftovers. Settlements and originals stay.")
def prune_history() -> None:
    delete_aged()


weekly_prune = dg.ScheduleDefinition(
    name="weekly_prune", job=prune_history, cron_schedule="30 3 * * 0", execution_timezone=ZONE
)
