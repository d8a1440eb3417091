"""Random small systems with something of everything."""

from dataclasses import replace

import numpy as np

from solvers.market.case import Mode, Offer, Region, State, Storage, Transfer, Unit
from solvers.network.system import Contingency, DcLine
from tests.support import resource_limits
from tests.support.areas import in_an_area
from tests.support.cases import case, consumer, generator, needing, system


def random_case(seed, products=("iru", "ird"), minutes=60, pooled=False, commitment=False, area=False, limits=False):
    """Five buses in a ring with a chord, three BAAs and three intervals. Nothing runs short."""
    rng = np.random.default_rng(seed)
    lines = [
        (a, b, rng.uniform(40, 140), rng.uniform(0.05, 0.2))
        for a, b in ((0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (1, 3))
    ]
    network = system(*lines, baas=[0, 0, 1, 1, 2], zones=[0, 1, 2, 2, 3], reference=rng.dirichlet(np.ones(5)),
                     contingencies=(Contingency("CHORD", (5,)),), dc_lines=(DcLine("DC", 0, 3, -10, 10),))  # fmt: skip

    def offers():
        return {
            product: (rng.uniform(10, 60), rng.uniform(0, 8)) for product in (*products, "spin") if rng.random() < 0.8
        }

    units = [
        generator(f"PEAK{bus}", bus, 500, rng.uniform(70, 120), offers=offers() | {"spin": (99, 20)})
        for bus in range(5)
    ]
    for n in range(5):
        more = (
            {"pmin": 20, "start": rng.uniform(0, 900), "no_load": 500, "min_up_minutes": 2 * minutes}
            if commitment
            else {}
        )
        rate = rng.uniform(40, 160) / minutes
        units.append(
            generator(
                f"G{n}",
                n,
                rng.uniform(80, 250),
                rng.uniform(10, 60),
                rate=rate,
                initial=State(0, 20),
                offers=offers(),
                **more,
            )
        )
    bid = Mode(-30, 30, np.array([-30.0, 0, 30]), np.array([25.0, 45.0]))
    attenuation = dict.fromkeys(products, 0.85)
    units.append(
        Unit(
            "STORE",
            2,
            (bid,),
            "storage",
            storage=Storage(0, 60, 30, 0.9, attenuation),
            offers={p: Offer(20, 1) for p in products},
        )
    )
    units.append(consumer("LOAD", 4, 40, rng.uniform(30, 90)))
    transfers = tuple(
        Transfer(f"T{a}{b}", a, b, -(mw := rng.uniform(20, 120)), mw) for a, b in ((0, 1), (1, 2), (0, 2))
    )
    built = case(
        network,
        units,
        {bus: rng.uniform(10, 160, 3) for bus in range(5)},
        transfers=transfers,
        regions=(Region("ALL", np.ones(5, bool), {"spin": 25.0}),),
    )
    shares = built.rules.ramp_shares | dict.fromkeys(products, {60: 2, 15: 3, 5: 1}[minutes])
    built = replace(built, rules=replace(built.rules, minutes=minutes, ramp_shares=shares))
    for product in products:
        need = {bus: rng.uniform(2, 20, 3) for bus in range(5)}
        built = needing(
            built, product, need, surplus_price=rng.uniform(10, 50), factor=rng.choice([1, 1, 0.5]), pooled=pooled
        )
    if area:
        factors = {name: rng.dirichlet(np.ones(3)) for name in network.monitored.names[::2]}
        built = replace(built, system=replace(network, distribution_factors=factors))
    for product in products if area else ():  # A diversity benefit in two intervals, and an excess in the third.
        benefit, excess = rng.uniform(10, 70, (3, 3)) * [1, 1, 0], rng.uniform(5, 25) * np.array([0, 0, 1])
        built = in_an_area(built, product, benefit, excess, surplus_price=rng.uniform(2, 10))
    return resource_limits.in_a_case(built, rng) if limits else built
