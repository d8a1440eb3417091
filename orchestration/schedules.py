"""When the specifications want results, in Pacific time. Each is off until it is switched on."""

from datetime import timedelta

import dagster as dg

from flexramp.trade_calendar import PACIFIC, ZONE


def _daily(name: str, job: str, cron: str, days_ahead: int, description: str) -> dg.ScheduleDefinition:
    @dg.schedule(name=name, job_name=job, cron_schedule=cron, execution_timezone=ZONE, description=description)
    def schedule(context: dg.ScheduleEvaluationContext) -> dg.RunRequest:
        today = context.scheduled_execution_time.astimezone(PACIFIC).date()
        return dg.RunRequest(partition_key=str(today + timedelta(days_ahead)))

    return schedule


SCHEDULES = [
    # FRPRE-BRQ014 and 025
    _daily("ramp_models", "requirements", "5 0 * * *", 0, "Rolls the window once a trade day has ended."),
    # DAME-BRQ-02140
    _daily("reserve_models", "requirements", "30 5 * * *", 1, "Tomorrow's reserve models, due by 06:00."),
    # DAME-BRQ-02310 and 02340
    _daily(
        "reserve_curves", "requirements", "15 9 * * *", 1, "Tomorrow's curves from the 09:00 forecast, due by 10:00."
    ),
]
