"""The README's and the tutorials' commands, as written, on the public CISO data."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tomllib
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import pandas as pd
import pytest

from flexramp.storage.home import Home
from tests.support import frame
from tests.support.pages import words

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]


def blocks_of(page):
    return re.findall(r"(?ms)^```(sh|toml)\n(.*?)^```", (ROOT / "docs" / page).read_text("utf-8"))


BLOCKS = blocks_of("tutorials/tutorial.md")


def script_of(blocks):
    """A reader edits the settings between two commands. Here the block is written in their place."""
    steps = [
        text if kind == "sh" else f"cat > \"$FLEXRAMP_HOME/flexramp.toml\" <<'END'\n{text}END\n"
        for kind, text in blocks
    ]
    return 'flexramp() { "$PYTHON" -m orchestration.cli "$@"; }\npython() { "$PYTHON" "$@"; }\n' + "".join(steps)


def follow(blocks, folder):
    """With `folder` as the reader's own. Returns what was printed."""
    cache = os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")  # It holds the parsed dbt project.
    own = {"HOME": folder, "XDG_CACHE_HOME": cache, "PYTHON": sys.executable, "PYTHONPATH": ROOT}
    environment = os.environ | {name: str(value) for name, value in own.items()}
    done = subprocess.run(["sh", "-ec", script_of(blocks)], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_readme_s_library_example_finds_the_failures(monkeypatch, capsys):
    [example] = re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / "README.md").read_text("utf-8"))
    monkeypatch.chdir(ROOT)
    exec(example, {})
    assert re.search(r"2026-06-19 0\d:\d\d:00\S* +up +\d", capsys.readouterr().out)  # In the Pacific evening.


@pytest.mark.skipif(Path(sys.prefix).resolve() != (ROOT / ".venv").resolve(), reason="`make demo` would install anew")
def test_the_readme_s_first_two_commands_lead_to_the_portal(published_home, tmp_path):
    """On a copy of the demo's home, so that `make demo` finds its day already run."""
    (_, commands), _ = blocks_of("../README.md")
    address = re.search(r"http://\S+", commands)[0]
    with socket.socket() as probe:
        if probe.connect_ex(("127.0.0.1", urlsplit(address).port)) == 0:
            pytest.skip(f"something else is serving {address}")
    home = shutil.copytree(published_home.path, tmp_path / "home", ignore=shutil.ignore_patterns("accounts.json"))
    options = {"cwd": ROOT, "env": os.environ | {"FLEXRAMP_HOME": str(home)}, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(["sh", "-ec", commands], start_new_session=True, **options) as shell:
        try:
            printed = "".join(takewhile(lambda line: not line.startswith("The portal is at"), shell.stdout))
            assert "Every market run passed the audit." in printed
            assert "Peak reserve up" in words(httpx.get(address, timeout=60, trust_env=False).text)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(shell.pid, signal.SIGTERM)


def test_the_readme_s_commands_lead_from_downloads_to_demand_curves(reference_data, tmp_path):
    _, (_, second) = blocks_of("../README.md")
    source, downloads = reference_data / "caiso-day-ahead", tmp_path / "Downloads" / "oasis"
    downloads.mkdir(parents=True)
    for file in [source / "demand_actual.csv", *(x for x in (source / "oasis").iterdir() if x.name > "20230301")]:
        shutil.copy(file, downloads)
    printed = follow([("sh", second.replace("source .venv/bin/activate", ""))], tmp_path)
    assert "2023-06-15,dam,CISO" in printed


def test_the_setting_to_edit_is_in_a_new_homes_file(home):
    [(section, values)] = tomllib.loads(dict(BLOCKS)["toml"]).items()
    listed = home.settings_file.read_text().partition(f"[{section}]")[2].partition("\n[")[0]
    assert [key for key in values if f"\n# {key} = " in listed] == ["method"]


def test_it_leads_from_downloads_to_a_report_and_an_adaptive_requirement(reference_data, tmp_path):
    source, downloads = reference_data / "caiso-day-ahead", tmp_path / "Downloads" / "oasis"
    downloads.mkdir(parents=True)
    months = [x for x in (source / "oasis").iterdir() if "20220531" < x.name < "20221001" or x.name > "20230301"]
    for file in [source / "demand_actual.csv", *months]:
        shutil.copy(file, downloads)
    follow(BLOCKS, tmp_path)

    home = Home.open(tmp_path / "caiso")
    scored = frame(home, "from marts.backtest_intervals where baa = 'CISO' and direction = 'up'")
    # The months that it names fill the window. The source itself lacks three samples of one hour.
    assert set(frame(home, "from marts.backtest_diagnostics")["samples"]) == {177, 180}
    page = words((tmp_path / "june.html").read_text("utf-8"))
    assert "671 samples" in page  # Four weeks of hours, less one for which the source has no actual solar or wind.
    assert "95% interval:" in page and "Scored on hourly actuals" in page
    for method, own in scored.groupby("method"):
        assert f"{method} up {100 * (own['error_mw'] <= own['requirement_mw']).mean():.1f} 97.5" in page

    published = frame(home, "from marts.requirements where baa = 'CISO' and direction = 'up' order by interval_start")
    sized = scored.pivot(index="interval_start", columns="method", values="requirement_mw").loc[
        published["interval_start"]
    ]
    assert len(published) == 24
    assert published["requirement_mw"].to_numpy() == pytest.approx(sized["adaptive"].to_numpy(), abs=1e-3)
    assert (sized["adaptive"] - sized["mosaic"]).abs().max() > 100


def test_the_other_leads_from_prices_to_a_batterys_month_and_a_reconciled_bill(reference_data, tmp_path):
    downloads = tmp_path / "Downloads" / "prices"
    shutil.copytree(reference_data / "caiso-prices" / "sp15-2022-08", downloads)
    shutil.copy(reference_data / "caiso-prices" / "np15_2026-10-22.csv", downloads)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    printed = " ".join(follow(blocks_of("tutorials/tutorial-bill.md"), tmp_path).split())

    assert "$1,085,063.07" in printed  # By SciPy's mixed-integer solver.
    assert "Not settled: 7070" in printed and "published_prices (rtd fru)" in printed
    assert "Codes compared: 6011, 6460, 6470, 6475" in printed and "1 difference in" in printed
    [(ours, theirs)] = re.findall(r"differs 6475 PLANT 2026-10-22T18:05.* ours is (\S+) MWh.* needs (\S+) MWh", printed)
    assert float(theirs) == pytest.approx(float(ours) - 2, abs=0.001)
    assert "meter_readings" in printed and "published_prices (rtd energy) at TH_NP15_GEN-APND" in printed
    statement = pd.read_csv(tmp_path / "statement.csv")
    price = pd.read_csv(downloads / "np15_2026-10-22.csv").query("interval_start == '2026-10-23T01:05:00Z'")["price"]
    [earned] = re.findall(r"MINE PLANT energy (\S+)", printed)
    assert float(earned) == pytest.approx(2 * price.item() - statement["amount_usd"].sum(), abs=0.25)
