"""The valuations that a home has stored, as far as they are the viewer's."""

import shlex
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from flexramp.studies.value.question import Question, Request
from flexramp.tables.dated import in_force_sql
from flexramp.tables.resources import RESOURCES
from flexramp.tables.valuation import PRODUCTS, VALUE_DAYS
from flexramp.vocabulary import trade_calendar
from portal.page import PageRequest

_OPTIONS = ("resource", "market_runs", "strategy", "price_source", "products", "max_daily_cycles", "discharge_cost")
# A day is its owner's on that day. A new row of the resource starts a new valuation, whose size is then one figure.
_DAYS = f"""
    select asked.*, registered.effective_date
    from marts.value_requests as asked
    semi join marts.value_days using (trade_date, resource, market_runs, strategy)
    join (
        from (select distinct trade_date from marts.value_requests) as days,
            lateral {in_force_sql(RESOURCES, "days.trade_date")}
    ) as registered using (trade_date, resource)
    where {{own}} order by {", ".join(_OPTIONS)}, effective_date, trade_date
"""


@dataclass(frozen=True)
class Stored:
    """Consecutive days that were asked for with the same options."""

    request: Request

    @property
    def question(self) -> Question:
        return self.request.question

    @property
    def address(self) -> dict[str, object]:
        return self.request.identity | {"from": self.question.first, "to": self.question.last}

    @property
    def command(self) -> str:
        """That which works it out again."""
        question, identity = self.question, self.request.identity
        words = ["flexramp", "value", question.resource, "--date", str(question.first)]
        if question.last > question.first:
            words += ["--to", str(question.last)]
        words += ["--market-run", identity["market_runs"], "--strategy", question.strategy]
        words += ["--prices", self.request.price_source]
        if set(question.products) != set(PRODUCTS):
            words += ["--product", "+".join(question.products)]
        limits = {"--max-daily-cycles": question.max_daily_cycles, "--discharge-cost": question.discharge_cost}
        words += [word for option, amount in limits.items() if amount is not None for word in (option, str(amount))]
        return shlex.join(words)

    def within(self, first: date, last: date) -> "Stored | None":
        """The same on fewer days, if it has them all."""
        if not self.question.first <= first <= last <= self.question.last:
            return None
        return Stored(replace(self.request, question=replace(self.question, first=first, last=last)))

    def ceiling_among(self, others: list["Stored"]) -> "Stored | None":
        """The same question with perfect foresight, if that is another one and was asked too."""
        wanted = Stored(replace(self.request, question=replace(self.question, strategy="perfect")))
        is_stored = any(other.within(self.question.first, self.question.last) == wanted for other in others)
        return wanted if is_stored and wanted != self else None


def stored(page: PageRequest) -> list[Stored]:
    dates = page.warehouse.dates([VALUE_DAYS])
    if not dates:
        return []
    query = _DAYS.replace("{own}", page.viewer.own_rows(sc="registered.sc"))
    days, found = page.warehouse.marts(dates[0], dates[-1]).rows(query), []
    for _, group in groupby(days, lambda day: [day[name] for name in (*_OPTIONS, "effective_date")]):
        alike = list(group)
        asked, runs = alike[0], tuple(alike[0]["market_runs"].split("+"))
        for first, last in trade_calendar.stretches(day["trade_date"] for day in alike):
            question = Question(
                resource=asked["resource"],
                first=first,
                last=last,
                market_runs=runs,
                strategy=asked["strategy"],
                prices=asked["price_source"],
                products=tuple(asked["products"].split()),
                max_daily_cycles=asked["max_daily_cycles"],
                discharge_cost=asked["discharge_cost"],
            )
            found.append(Stored(Request(question, asked["price_source"], runs)))
    return found
