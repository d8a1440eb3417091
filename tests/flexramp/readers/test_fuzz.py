"""Any input gives rows, nothing, or one InputError. FLEXRAMP_FUZZ=20000 makes a longer search of it."""

import os
import random
import re

import pytest

from flexramp.readers import formats, recognise, rts_gmlc
from flexramp.readers.documents import Document, expand
from flexramp.vocabulary.errors import InputError
from tests.support import foreign_files as files

ROUNDS = int(os.environ.get("FLEXRAMP_FUZZ", "150"))
DAY = "2026-03-08"
SEEDS = (
    *(text for text in vars(files).values() if isinstance(text, str) and "\n" in text),
    "interval_start,resource,metered_mwh\n" + "".join(f"{DAY} {hour}:00,G,1\n" for hour in range(10, 15)),
    f"trade_date,he,interval,interval_minutes,resource,metered_mwh\n{DAY},1,1,15,G,1\n{DAY},24,4,15,G,2\n",
    f"StartTime,EndTime,tz,resource,product,quantity_mw,price\n{DAY} 10:00,{DAY} 12:00,UTC,G,energy,1,$5\n",
    f"date,start_time,end_time,resource,schedule_mw\n{DAY},22:00,23:00,G,1\n{DAY},23:00,00:00,G,\n",
    f"interval_start,hour_ending,timestamp,baa,run,demand_mw\n{DAY},5,{DAY} 04:00,A,dam,1\n",
    f"Time,Interval Start,Interval End,Market,Location,LMP\n{DAY} 05:00,{DAY} 05:00,{DAY} 06:00,DAM,N,1\n",
    f"valid_from,valid_to,resource,resource_type,sc,node,pmax_mw\n{DAY},,G,thermal,S,N,1\n",
)
WORDS = (
    *(
        "",
        " ",
        "0",
        "-1",
        "25",
        "1e400",
        "1e18",
        "nan",
        "Inf",
        "N/A",
        "Total",
        "\0",
        "\u0663",
        '"',
        "'",
        ",",
        "\n",
        ";",
    ),
    *("[", "]", "(", ")", ":", "=", "end", "if", "[]", "{}", "24:00", "02:00", "PST", "-08:00", "15min", "2X", "RTM"),
    *("0001-01-01", "9999-12-31", "2026-11-01 01:00", DAY, "46000", "06/07/26", "interval", "timezone", "hour", "time"),
    *("interval_end", "end_date", "minutes", "date", "period", "value", "run", "hour_beginning", "interval_start_utc"),
)
ROWS = (
    ("resource,metered_mwh", "G,1"),
    ("baa,run,demand_mw", "A,dam,1"),
    ("resource,product,quantity_mw,price", "G,energy,1,1"),
    ("resource,schedule_mw", "G,1"),
    ("market_run,node,product,price", "rtd,N,energy,1"),
    ("tac_area_name,market_run_id,mw", "AVA,DAM,1"),
)
STAMPS = (DAY, f"{DAY} 01:00", f"{DAY} 04:00", f"{DAY}T12:00Z", "04:00", "24:00", "2026-11-01 00:00")
TIMES = {
    **dict.fromkeys(("interval_start", "StartTime", "start_utc", "interval_end", "time", "date", "end_date"), STAMPS),
    **dict.fromkeys(("he", "hour_beginning", "interval", "interval_minutes", "dst"), ("1", "2", "5", "60", "Y")),
    "timezone": ("UTC", "PST", "US/Eastern"),
}


def mutated(text, draw):
    pieces = re.split(draw.choice((r"([,\n])", r"(\W)")), text)
    for _ in range(draw.randint(1, 3)):
        place, other = draw.randrange(len(pieces)), draw.choice(pieces)
        kind = draw.random()
        if kind < 0.7:
            pieces[place - place % 2] = draw.choice(WORDS) if kind < 0.55 else other
        elif kind < 0.9:
            pieces[place] += draw.choice(WORDS)
        else:
            pieces = pieces[: place + 1]
    return "".join(pieces).encode(draw.choice(("utf-8",) * 9 + ("utf-16",)))


def with_columns_of_time(draw):
    header, cells = draw.choice(ROWS)
    columns = {heading: draw.choice(TIMES[heading]) for heading in draw.sample(sorted(TIMES), draw.randint(1, 4))}
    lines = (
        ",".join([cells, *(draw.choice((cell,) * 5 + ("",)) for cell in columns.values())])
        for _ in range(draw.randint(0, 2))
    )
    return "\n".join([",".join([header, *columns]), *lines]).encode()


def read_file(draw):
    data = mutated(draw.choice(SEEDS), draw) if draw.random() < 0.6 else with_columns_of_time(draw)
    found = [reading for member in expand(Document("file", data)) for reading in recognise.read(member)]
    if not found:
        formats.why_unread(data)
    return found


def read_folder(draw):
    folder = {name: text.encode() for name, text in files.rts_folder().items()}
    name = draw.choice(sorted(folder))
    folder[name] = mutated(folder[name].decode(), draw)
    return [rts_gmlc.read([Document(f"file/{name}", data) for name, data in folder.items()])]


@pytest.mark.slow
@pytest.mark.parametrize(("read", "rounds"), [(read_file, ROUNDS), (read_folder, ROUNDS // 15)], ids=["file", "folder"])
def test_a_damaged_input_gives_rows_or_one_clear_error(read, rounds):
    for seed in range(rounds):
        try:
            found = read(random.Random(seed))
        except InputError as error:
            assert re.fullmatch(r"file[^\n]*: [^\n]+", str(error)), seed
        else:
            for table, rows in (each for reading in found for each in reading.rows):
                assert not any(table.conform(rows)[name].null_count for name in table.key), seed
