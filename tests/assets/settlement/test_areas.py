"""The area's reserve and the transfers' distribution factors, from determinants to lines."""

import pandas as pd
import pytest

from tests.support import dame, proves
from tests.support.participant import settled
from tests.support.settlement import party, whole_market

pytestmark = pytest.mark.slow

BAAS = {baa: party(sc=None, baa=baa) for baa in "ABC"}
VIRTUAL = party("SUPPLY", "VSUP", "ONE", "A"), party("DEMAND", "VDEM", "TWO", "B")


def lines(*given, where):
    entities = [party(sc=f"ENTITY_{baa}", baa=baa)("00:00", baa_entity=1) for baa in BAAS]
    members = [baa("00:00", day_ahead_baa=1) for baa in BAAS.values()]
    rows = [row for rows in (whole_market(), *entities, *members, *given) for row in rows]
    results = settled(bill_determinants=pd.DataFrame(rows))
    assert results["settlement_pools"]["imbalance_usd"].astype(float).abs().max() < 1e-6
    chosen = results["settlement_lines"].query(where)
    return chosen.groupby(["charge_code", "baa"])["amount_usd"].sum().astype(float).to_dict()


@proves(*dame(4280, 9160))
def test_all_baas_pay_for_what_one_buys_for_the_area():
    """A needs 100 MW at $2 and B 300 MW at $8. The area's 40 MW more are bought in A, and B pays for three quarters."""
    assert lines(
        party("G", "GEN", "ONE", "A")("10:00", "up", reserve_award=140, reserve_price=2),
        party("H", "GEN", "TWO", "B")("10:00", "up", reserve_award=300, reserve_price=8),
        BAAS["A"]("10:00", "up", reserve_requirement=140, reserve_hub_price=2, reserve_for_area=40),
        BAAS["B"]("10:00", "up", reserve_requirement=300, reserve_hub_price=8),
        party(sc=None, baa=None)("10:00", "up", reserve_area_price=2),
        where="product == 'iru'",
    ) == {
        (8071, "A"): -280,
        (8071, "B"): -2400,
        (8077, "A"): 110 * 2,
        (8077, "B"): 2400 + 30 * 2,
        (90222, "A"): 60,
        (90222, "B"): -60,
    }


@pytest.mark.parametrize(
    ("factors", "paid"),
    [({}, {"A": -450, "B": -450}), (dict.fromkeys("BC", 0.5) | {"A": 0}, {"B": -450, "C": -450})],
)
def test_a_transfers_revenue_follows_its_factors_even_to_a_third_baa(factors, paid):
    """30 MW go from $20 in A to $50 in B."""
    assert lines(
        BAAS["A"]("10:00", rtd_system_price=0),
        VIRTUAL[0]("10:00", day_ahead_energy=30, day_ahead_energy_price=20),
        VIRTUAL[1]("10:00", day_ahead_energy=-30, day_ahead_energy_price=50),
        *(bid(f"10:{minute:02}", fmm_energy_price=0) for bid in VIRTUAL for minute in range(0, 60, 15)),
        *(
            given
            for baa, mw, price in (("A", 30, 20), ("B", -30, 50))
            for given in (
                BAAS[baa]("10:00", attribute="T", day_ahead_transfer=mw),
                BAAS[baa]("10:00", day_ahead_system_price=price),
                *(BAAS[baa](f"10:{minute:02}", fmm_system_price=0) for minute in range(0, 60, 15)),
            )
        ),
        *(BAAS[baa]("00:00", attribute="T", transfer_share=share) for baa, share in factors.items()),
        where="charge_code == 8411",
    ) == {(8411, baa): usd for baa, usd in paid.items()}
