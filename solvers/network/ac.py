"""What an AC power flow needs to know of a network, beyond what the linear one does."""

from dataclasses import dataclass

from solvers.arrays import Floats


@dataclass(frozen=True, eq=False)
class AcData:
    """With this, a branch's limit is in MVA. A flowgate's stays in MW.

    A bus holds its set point with its own reactive range and those of its resources that are online.
    """

    # By branch.
    charging_pu: Floats
    tap_ratio: Floats  # The grid's reactance includes it.
    # By bus. All are zero at a dead bus.
    load_mw: Floats  # Typical.
    load_mvar: Floats  # With that load. It follows the load of the bus's BAA.
    shunt_mvar: Floats  # At 1 p.u.
    setpoint_pu: Floats  # Zero for none.
    lower_mvar: Floats
    upper_mvar: Floats
    resource_mvar: dict[str, tuple[float, float]]  # The least and most of each resource at a bus with a set point.
