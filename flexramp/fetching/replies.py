"""Taking a reply into the home, or keeping it aside when it cannot be read."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.fetching.contents import Contents
from flexramp.fetching.feeds import Chunk
from flexramp.ingestion.ingest import ingest, ingest_document, read_files
from flexramp.ingestion.originals import original
from flexramp.readers import documents, frames, sheets
from flexramp.readers.hints import NO_HINTS, Hints
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.tables import published_requirements
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.published import PUBLISHED_PRICES
from flexramp.vocabulary.errors import FlexrampError, InputError
from flexramp.vocabulary.words import some

_OF_REQUIREMENTS = {table.name for table in (*published_requirements.INPUTS, FORECASTS)}


class NotUnderstoodError(FlexrampError):
    """A reply of an unfamiliar report that no reader could use. It has been kept, as `unread_file`."""


def unread_file(home: Home, chunk: Chunk) -> Path:
    return home.unread / chunk.file_name


def take(home: Home, chunk: Chunk, data: bytes, again: bool, hints: Hints) -> Contents:
    """Ingesting keeps the original. One that is refused is kept too. `hints` are for the unfamiliar reports alone."""
    with tempfile.TemporaryDirectory(dir=home.scratch, prefix="fetch-") as folder:
        file = Path(folder, chunk.file_name)
        file.write_bytes(data)
        try:
            if chunk.feed.unfamiliar:
                return _take_unfamiliar(home, chunk, file, again, hints)
            incoming, _ = read_files([file])
            if chunk.feed.is_group:
                _take_nodes(home, file.name, incoming[PUBLISHED_PRICES.name], chunk.nodes)
            else:
                ingest(home, [file], again=again)
            return Contents.of(rows for parts in incoming.values() for rows in parts)
        except NotUnderstoodError:
            raise
        except FlexrampError as error:
            rejected = home.inbox / "rejected"
            rejected.mkdir(parents=True, exist_ok=True)
            shutil.move(file, rejected / file.name)
            raise FlexrampError(str(error).replace(folder, str(rejected))) from error


def _take_unfamiliar(home: Home, chunk: Chunk, file: Path, again: bool, hints: Hints) -> Contents:
    """With no `hints`, bytes that the user has ingested already are read with the options that were given then."""
    data, kept = file.read_bytes(), unread_file(home, chunk)
    source = original(file, data, NO_HINTS)
    earlier = receipt.hints if (receipt := source.earlier(home)) else hints
    hints = earlier if hints == NO_HINTS else hints
    try:
        incoming, notices = read_files([file], hints)
        if others := sorted(set(incoming) - _OF_REQUIREMENTS):
            raise InputError(str(file), f"its columns are those of {others[0]}, which is not what was asked for")
    except FlexrampError as error:
        write_atomically(kept, data)
        cause = str(error) if isinstance(error, InputError) else f"{error}{''.join(_headings_in(file))}"
        # The reader's advice is for a file that was taken. To a fetch, --again would mean a new download.
        raise NotUnderstoodError(cause.replace(str(file), str(kept)).replace("--again --", "--")) from error
    ingest(home, [file], again=again or hints != earlier, hints=hints)
    kept.unlink(missing_ok=True)  # It is among the originals now.
    contents = Contents.of(rows for parts in incoming.values() for rows in parts)
    return replace(contents, notices=[notice.replace(str(file), file.name) for notice in notices])


def _headings_in(file: Path) -> Iterator[str]:
    """For a file in which no reader found a header, and so none has said what it lacks."""
    for member in documents.expand(documents.load(file)):
        with suppress(InputError):
            for header in sheets.headers(member)[:1]:
                listed = some((heading.upper()[:60] for heading in header if heading), 50)
                yield f"\n  Its headings are {listed}. Map its time and BAA to interval_start_gmt and baa, and its figures too"


def _take_nodes(home: Home, name: str, prices: list[pa.Table], nodes: Sequence[str]) -> None:
    """A group's reply has each of the ISO's thousands of nodes. Only the wanted ones are kept, as the original too."""
    parts = map(PUBLISHED_PRICES.conform, prices)
    wanted = [(PUBLISHED_PRICES, kept) for rows in parts if len(kept := rows.filter(pc.field("node").isin(nodes)))]
    if wanted:
        ingest_document(home, replace(frames.pack(wanted), name=name))
