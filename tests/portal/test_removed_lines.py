"""Lines that a resettlement removed. tests/support/resettled.py has the case."""

import pytest

from orchestration.cli.billing.explain import print_explanation
from tests.support.billing import FIRST, LATE
from tests.support.pages import download, links, shown, words
from tests.support.portal import client


@pytest.mark.slow
@pytest.mark.parametrize("version", ["", "&version=1"])
def test_every_line_of_every_version_explains_itself(resettled, version):
    alpha = client(resettled, "coordinator", "ALPHA")
    listings = (shown(alpha, f"/statements/lines?date={FIRST}&code={code}{version}") for code in (7081, 7071))
    sold, kept, late, only = (shown(alpha, link) for page in listings for link in links(page, "/statements/charge"))
    assert "removed" not in words(kept)
    for markup, amount in ((sold, 4), (late, 6), (only, 5)):
        assert ": $0.00 Nothing due" in words(markup)
        assert f"Version 2 removed this line, which was -${amount}.00 in version 1." in words(markup)
        assert f"2 Removed -{amount}.00 \N{EN DASH} {amount}.00" in words(markup)
    assert "line to another coordinator" in sold
    assert not {"BETA", "977"} & set(words(sold).split())
    given = download(alpha, f"/statements/charge?date={FIRST}&code=7071&resource=UNIT&at=10:00")
    assert sorted(given[given.part == "determinant"].value) == [0, 5]


@pytest.mark.slow
def test_the_command_explains_it_too(resettled, capsys):
    print_explanation(resettled, 7081, LATE, "UNIT", None, every_row=False)
    assert "Version 2 removed this line, which was -$6.00" in " ".join(capsys.readouterr().out.split())


def test_a_line_that_came_back_lists_both_changes(billed):
    alpha = client(billed, "coordinator", "ALPHA")
    text = words(shown(alpha, f"/statements/charge?date={FIRST}&code=7070&resource=MOVER&at=10:00&version=2"))
    assert "2 Removed -5.00" in text
    assert "3 Added \N{EN DASH} -5.00" in text
    assert "removed this line" not in text
