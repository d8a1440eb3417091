"""The names that stop a market from being built."""

import pandas as pd
import pytest

from assets.day_ahead.bids import REGISTERED
from flexramp.vocabulary.errors import FlexrampError
from solvers.frames.market.references import check_references

SOUND = {
    "buses": [{"bus": "A", "baa": "X"}],
    "branches": [{"branch": "LINE", "from_bus": "A", "to_bus": "A", "constraint_group": "TIES"}],
    "resources": [{"resource": "G", "node": "X_LAP", "baa": "X"}, {"resource": "H", "node": "A"}],
    "configurations": [{"resource": "G", "configuration": "ONE"}],
    "contingencies": [{"element_type": "branch", "element": "LINE"}, {"element_type": "resource", "element": "G"}],
    "constraint_switches": [{"constraint_name": "TIES"}],
    "coordinators": [{"sc": "IDLE"}],
}


def check(**changes):
    given = SOUND | changes
    check_references({t.name: pd.DataFrame(given.get(t.name, []), columns=t.names, dtype=str) for t in REGISTERED})


@pytest.mark.parametrize(
    ("table", "row", "words"),
    [
        ("contingencies", {"element_type": "branch", "element": "G"}, "element is 'G', which is not in branches"),
        ("contingencies", {"element_type": "resource", "element": "LINE"}, "'LINE', which is not in resources"),
        ("constraint_switches", {"constraint_name": "TIE"}, "not a branch, flowgate or group; did you mean 'TIES'"),
        ("transfers", {"transfer": "T", "from_baa": "X", "to_baa": "Y"}, "to_baa is 'Y', which is not the BAA of any"),
        ("resources", {"resource": "J", "node": "Y_LAP"}, "node is 'Y_LAP', which is not a bus or a BAA's LAP"),
        ("resources", {"resource": "J", "node": "A", "baa": "Y"}, "baa is 'Y', but its node A is in X"),
        ("transitions", {"resource": "H", "from_configuration": "ONE"}, "'ONE', which is not a configuration of H"),
    ],
)
def test_a_name_that_matches_nothing_is_refused(table, row, words):
    check()
    with pytest.raises(FlexrampError, match=f"^{table}, row .*{words}"):
        check(**{table: [*SOUND.get(table, []), row]})
