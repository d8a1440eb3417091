"""From a user's question to a request: which prices and market runs serve, where the question leaves that open."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

from assets.pipeline import run_in_memory
from assets.steps import View, Workspace, refresh
from assets.value import sources
from assets.value.days import VALUATION
from flexramp.settings import Settings
from flexramp.stages import plan
from flexramp.storage.home import Home
from flexramp.storage.memory import MemoryStore
from flexramp.studies.value.question import Question, Request
from flexramp.studies.value.valuation import Valuation
from flexramp.tables.resources import RESOURCES
from flexramp.tables.valuation import MARKET_RUNS, PRICE_SOURCES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import some


def request_for(view: View, question: Question) -> Request:
    """Published prices come before our own. A run is traded if it has prices on half as many days as any other."""
    node, days = question.registered(view.store)["node"], question.days
    price_sources = [question.prices] if question.prices else PRICE_SOURCES
    read = sources.spans(question.first, question.last, price_sources, ())
    with sources.opened(view, read, days, [question.resource]) as opened:
        for source in price_sources:
            counts = opened.query(
                f"select market_run, count(distinct trade_date) as days {sources.PRICE_QUERIES[source]} "
                "where product = 'energy' group by all"
            )
            priced = dict.fromkeys(MARKET_RUNS, 0) | dict(zip(*counts.to_pydict().values(), strict=True))
            if most := max(priced[run] for run in question.market_runs or MARKET_RUNS):
                break
        wanted = question.market_runs or MARKET_RUNS
        absent = [run for run in wanted if not priced[run]]
        advice = _other_nodes(opened, node, absent) if "published" in price_sources else []
    if not most or (question.market_runs and absent):
        raise FlexrampError(
            " ".join([_no_prices(question, node, absent, has_network=plan.has_network(view.store)), *advice])
        )
    runs = tuple(run for run in wanted if question.market_runs or 2 * priced[run] >= most)
    notes = [f"There is no {' or '.join(absent)} energy price at {node} on these days."] if absent else []
    notes += [
        f"There are {run} prices on only {priced[run]:,} of the {len(days):,} days."
        for run in wanted
        if run not in runs and run not in absent
    ]
    if notes:
        notes = [" ".join([*notes, f"So it trades in {' and '.join(runs)} only."])]
    notes += _changes(view, question)
    return Request(question, source, runs, (*notes, *(advice if source == "published" else ())))


def _changes(view: View, question: Question) -> list[str]:
    rows = view.store.read(RESOURCES).select(["resource", "effective_date"]).to_pylist()
    starts = [row["effective_date"] for row in rows if row["resource"] == question.resource]
    return [
        f"Its row of resources changes on {day}. Each day is valued as it then was; what is said of its size is of the last."
        for day in starts
        if question.first < day <= question.last
    ]


def _no_prices(question: Question, node: str, runs: list[str], has_network: bool) -> str:
    kinds = {"published": "published ", "own": "", None: ""}[question.prices]
    of_runs = f"{' or '.join(runs)} " if question.market_runs else ""
    remedies = [] if question.prices == "own" else ["ingest the published prices, or `flexramp fetch` them"]
    if question.prices == "own" or (has_network and not question.prices):
        stage = "day-ahead" if runs == ["ifm"] else "real-time"
        remedies.append(f"run our own market with `flexramp run {stage}`")
    return (
        f"{question.resource} has no {kinds}{of_runs}energy price at {node} for "
        f"{trade_calendar.describe(question.days)}; {'; or '.join(remedies)}."
    )


def _other_nodes(opened: sources.Sources, node: str, runs: Iterable[str]) -> list[str]:
    """A hub's day-ahead prices are often downloaded at its on-peak and off-peak nodes, whose names start like its own."""
    advice = []
    for run in runs:
        query = (
            "select distinct node from store.published_prices where market_run = ? and product = 'energy' order by 1"
        )
        nodes = opened.query(query, run)["node"].to_pylist()
        if alike := [each for each in nodes if each.startswith(node.removesuffix("-APND"))]:
            advice.append(
                f"There are {run} prices at {some(alike)}. If they stand for {node}, ingest a node_aliases file that "
                "says so: its columns are node and published_node, with a row for each."
            )
        elif nodes:
            advice.append(f"The published {run} prices are at {some(nodes, 5)}.")
    return advice


def value_in_memory(store: MemoryStore, settings: Settings, question: Question) -> Valuation:
    """With no published prices to go by, our own markets are run first."""
    question.registered(store)
    has_published = store.partitions(sources.PRICES["published"][0])
    if question.prices == "own" or (not question.prices and not has_published and plan.has_network(store)):
        _run_markets(store, settings, question)
    with tempfile.TemporaryDirectory(prefix="flexramp-") as scratch:
        workspace = Workspace(Home(Path(scratch)), store, settings, in_memory=True)
        request = request_for(workspace, question)
        request.record(store)
        if (outcome := refresh(VALUATION, workspace, question.days)).failed:
            raise FlexrampError(outcome.failure())
    return Valuation.read(store, request)


def _run_markets(store: MemoryStore, settings: Settings, question: Question) -> None:
    in_real_time = question.market_runs != ("ifm",) and all(plan.has_real_time(store, day) for day in question.days)
    stage = "real-time" if in_real_time else "day-ahead"
    run_in_memory(store, settings, plan.plan(store, stage, question.first, question.last))
