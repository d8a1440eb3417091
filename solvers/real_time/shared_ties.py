"""Where a static transfer is defined, the dynamic ones at the same intertie are scheduled only in RTD (Deliverability 6.4.5)."""

from collections.abc import Sequence

from solvers.market.case import Transfer


def beside_a_static_one(paths: Sequence[Transfer], kinds: Sequence[str]) -> list[bool]:
    """By transfer: it is dynamic, and shares its tie with a static one.

    Transfers that name no intertie are taken to share one tie for each pair of BAAs.
    """
    ties = [frozenset((path.from_baa, path.to_baa)) if path.intertie is None else path.intertie for path in paths]
    with_static = {tie for tie, kind in zip(ties, kinds, strict=True) if kind == "static"}
    return [kind == "dynamic" and tie in with_static for tie, kind in zip(ties, kinds, strict=True)]
