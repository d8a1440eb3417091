"""MkDocs' hooks for `make site`. The menu comes from index.md, and the examples that pages link to are copied in."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel

DOCS = Path(__file__).parent


def on_config(config: MkDocsConfig) -> None:
    _, *sections = re.split(r"(?m)^## ", (DOCS / "index.md").read_text(encoding="utf-8"))
    config.nav = [{"Contents": "index.md"}]
    for section in sections:
        pages = [{title: path} for title, path in re.findall(r"(?m)^\| \[(.+?)\]\((.+?)\)", section)]
        config.nav.append({section.partition("\n")[0]: pages})


def on_files(files: Files, config: MkDocsConfig) -> None:
    for path in sorted((DOCS.parent / "examples").rglob("*")):
        if path.suffix in {".py", ".csv"}:
            address = path.relative_to(DOCS.parent).as_posix()
            files.append(File.generated(config, address, abs_src_path=str(path), inclusion=InclusionLevel.NOT_IN_NAV))


def on_page_markdown(markdown: str, **_: object) -> str:
    """In the source the examples are beside the manual, and on the site they are within it."""
    return markdown.replace("../../examples/", "../examples/")
