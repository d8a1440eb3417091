import re

from docs import generate


def test_generated_pages_are_current():
    outdated = [path.name for path, text in generate.pages().items() if path.read_text(encoding="utf-8") != text]
    assert outdated == [], "run `make docs`"


def test_links_lead_to_files():
    for page in [*generate.DOCS.parent.glob("*.md"), *generate.DOCS.glob("*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_the_contributor_guide_names_real_paths():
    root = generate.DOCS.parent
    paths = re.findall(r"`([\w.]+/[\w./]+)`", (root / "CONTRIBUTING.md").read_text(encoding="utf-8"))
    assert len(paths) > 15
    assert [path for path in paths if not (root / path).exists()] == []
