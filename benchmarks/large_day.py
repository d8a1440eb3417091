"""A trade date of a large synthetic system, stage by stage: `python -m benchmarks.large_day california`.

Each stage is the ordinary command in a process of its own, so its time includes starting, auditing, checking and
storing. No command runs a single hour of real time, so `--through hour` calls the job's own steps for one, which then
starts with no state from the hour before. docs/how-to/large-systems.md describes the systems.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from datetime import date
from itertools import pairwise
from pathlib import Path

from benchmarks.measure import Measured, Meter, flexramp, measure
from flexramp import connect
from orchestration.cli.synthesize import TRADE_DATE

_FOLDERS = {"california": "california", "western": "wecc240"}
_STAGES = ("requirements", "day-ahead", "hour", "real-time", "settle", "publish")
_DAY_AHEAD_SECONDS, _DAY_AHEAD_GB, _HOUR_SECONDS = 600, 8, 300  # California's targets.
_HOUR_DONE = re.compile(r"real_time_market: \S+, hour (\d+) of \d+")
_RUNS = """
    with audits as (select market_run, bool_and(passed) as audit_passed from marts.market_audit group by all),
    relaxed as (
        select market_run, count(*) as relaxations, max(relaxed_mw) as most_relaxed_mw from marts.relaxations group by all
    ),
    flows as (
        select market_run, max(rounds) as most_ac_rounds, count_if(status <> 'agreed')::int as flows_not_agreed,
            median(loss_factor_error) as loss_factor_error
        from marts.power_flows group by all
    ),
    runs as (
        select market_run, count(*) as runs, max(gap) as worst_gap, max(gap_usd) as worst_gap_usd,
            count_if(timed_out)::int as time_outs, string_agg(distinct stopped_by, ', ') as stopped_by,
            sum(total_seconds) as seconds, max(total_seconds) as slowest_seconds
        from marts.market_runs group by all
    )
    from runs left join audits using (market_run) left join relaxed using (market_run)
        left join flows using (market_run)
    where (market_run in ('hasp', 'stuc', 'fmm', 'rtd')) = ?
    order by list_position(['ifm_mpm', 'ifm', 'ruc_mpm', 'ruc', 'hasp', 'stuc', 'fmm', 'rtd'], market_run)
"""


def _verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def _show_runs(home: Path, real_time: bool) -> None:
    with connect(home) as connection:
        runs = connection.execute(_RUNS, [real_time]).df()
    print(runs.fillna({"relaxations": 0, "most_relaxed_mw": 0}).to_string(index=False), flush=True)


def _real_time_day(home: Path) -> tuple[Measured, dict[int, float]]:
    """With each hour's processor seconds. The first has the command's start, and each stores the hour before."""
    command = [sys.executable, "-m", "orchestration.cli", "run", "real-time", "--date", TRADE_DATE, "--home", str(home)]
    hours, so_far = [], [0.0]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        meter = Meter(process.pid)
        for line in process.stderr:
            if done := _HOUR_DONE.match(line):
                hours.append(int(done[1]))
                so_far.append(meter.processor_seconds_so_far())
                line = f"{line.rstrip()}: {so_far[-1] - so_far[-2]:.1f} s of processor time\n"
            sys.stderr.write(line)
        whole = meter.wait(command)
    return whole, {hour: after - before for hour, (before, after) in zip(hours, pairwise(so_far), strict=True)}


def _run_hour(path: str, hour_ending: int) -> None:
    from assets.pipeline import STEPS
    from assets.steps import Workspace, refresh
    from flexramp.storage.home import Home
    from flexramp.vocabulary import trade_calendar

    workspace, day = Workspace.of(Home.open(path)), date.fromisoformat(TRADE_DATE)
    for job, partition in (("real_time_day", day), ("real_time", trade_calendar.hour_keys(day)[hour_ending - 1])):
        for step in STEPS[job]:
            if (outcome := refresh(step, workspace, [partition])).failed:
                sys.exit(outcome.failure())


def _ingest(system: str, home: Path) -> None:
    if not (data := os.environ.get("FLEXRAMP_REFERENCE_DATA")):
        sys.exit("FLEXRAMP_REFERENCE_DATA is not set; docs/how-to/large-systems.md says where to get the networks")
    with tempfile.TemporaryDirectory() as inputs:
        made = flexramp("synthesize", system, Path(data, "networks", _FOLDERS[system]), inputs)
        print(f"synthesize: {made}")
        print(f"ingest: {flexramp('ingest', inputs, '--home', home)}", flush=True)


def _stage(stage: str, home: Path, hour_ending: int) -> None:
    if stage == "hour":
        run = measure(sys.executable, "-m", "benchmarks.large_day", "--run-hour", home, hour_ending)
        print(f"hour ending {hour_ending}: {run}; {_verdict(run.processor_seconds <= _HOUR_SECONDS)}")
    elif stage == "real-time":
        run, hours = _real_time_day(home)
        print(f"real-time: {run}")
        if hours:
            slowest = max(hours, key=lambda hour: hours[hour])
            print(
                f"  {len(hours)} hours: mean {sum(hours.values()) / len(hours):.1f} s of processor time, slowest "
                f"{hours[slowest]:.1f} s in hour ending {slowest}; {_verdict(hours[slowest] <= _HOUR_SECONDS)}"
            )
    else:
        run = flexramp("run", stage, "--date", TRADE_DATE, "--home", home)
        met = run.processor_seconds <= _DAY_AHEAD_SECONDS and run.peak_gb <= _DAY_AHEAD_GB
        print(f"{stage}: {run}" + (f"; {_verdict(met)}" if stage == "day-ahead" else ""), flush=True)
    if stage in {"day-ahead", "hour", "real-time"}:
        _show_runs(home, real_time=stage != "day-ahead")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", nargs="?", choices=list(_FOLDERS), default="california")
    parser.add_argument("--through", choices=_STAGES, default="settle", help="the last stage to run")
    parser.add_argument(
        "--hour", type=int, choices=range(1, 25), default=19, metavar="1..24", help="for --through hour"
    )
    parser.add_argument("--home", type=Path, help="keep the home here, or go on in one that was kept")
    parser.add_argument("--dc", action="store_true", help="clear a new home with DC flows, in place of AC")
    arguments = parser.parse_args()
    stages = _STAGES[: _STAGES.index(arguments.through) + 1]
    with tempfile.TemporaryDirectory() as scratch:
        home = arguments.home or Path(scratch, "home")
        if (home / "originals").exists():
            print(f"Going on in {home}. A stage that is up to date there is not run again, and its time says nothing.")
        else:
            _ingest(arguments.system, home)
            if arguments.dc:
                (home / "flexramp.toml").write_text('[network]\npower_flow = "dc"\n')
        print(
            f"Targets, in processor time: the day ahead in {_DAY_AHEAD_SECONDS} s and {_DAY_AHEAD_GB} GB, "
            f"and an hour of real time in {_HOUR_SECONDS} s."
        )
        for stage in stages:
            if stage != "hour" or arguments.through == "hour":
                _stage(stage, home, arguments.hour)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--run-hour"]:
        _run_hour(sys.argv[2], int(sys.argv[3]))
    else:
        main()
