import json
import re
import subprocess
import sys

from docs import generate


def test_generated_pages_are_current():
    outdated = [path.name for path, text in generate.pages().items() if path.read_text(encoding="utf-8") != text]
    assert outdated == [], "run `make docs`"


def test_links_lead_to_files():
    for page in [*generate.DOCS.parent.glob("*.md"), *generate.DOCS.rglob("*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_the_site_builds_with_every_page_in_its_menu_and_no_link_to_a_missing_heading(tmp_path):
    build = [sys.executable, "-m", "mkdocs", "build", "--site-dir", str(tmp_path)]
    done = subprocess.run(build, cwd=generate.DOCS.parent, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    searched = json.loads((tmp_path / "search" / "search_index.json").read_text("utf-8"))["docs"]
    assert any("glossary" in entry["location"] and "pinball" in entry["text"] for entry in searched)


def test_the_pages_that_messages_and_comments_name_exist():
    root = generate.DOCS.parent
    folders = ("assets", "benchmarks", "dbt_project", "examples", "flexramp", "orchestration", "portal", "solvers")
    files = [x for name in folders for x in (root / name).rglob("*") if x.suffix in {".py", ".html", ".sql", ".yml"}]
    named = {page for file in files for page in re.findall(r"docs/[\w/-]+\.md", file.read_text("utf-8"))}
    assert len(named) > 5
    assert [page for page in named if not (root / page).exists()] == []


def test_the_contributor_guide_names_real_paths():
    root = generate.DOCS.parent
    paths = re.findall(r"`([\w.]+/[\w./]+)`", (root / "CONTRIBUTING.md").read_text(encoding="utf-8"))
    assert len(paths) > 15
    assert [path for path in paths if not (root / path).exists()] == []
