"""What each kind of plant is assumed to be like. These are round figures of our own, and describe no real unit."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Technology:
    """Shares are of Pmax. One with a `pmin_share` is committed by the market."""

    resource_type: str
    prices: tuple[float, ...]  # $/MWh of equal segments, before each plant's own factor.
    ramp_share: float = 1.0  # A minute.
    pmin_share: float = 0.0
    start_up_minutes: float = 0.0
    start_up_usd_per_mw: float = 0.0
    min_up_hours: float = 0.0
    min_down_hours: float = 0.0
    must_run: bool = False
    offered_share: float = 1.0
    daily_share: float | None = None  # Its daily energy limit, as a capacity factor.
    storage_hours: float = 0.0
    efficiency: float = 1.0
    flexible: bool = True  # Whether it bids reserves in both directions.
    ghg_price: float = 0.0  # $/MWh, to serve a regulated BAA from outside.


TECHNOLOGIES = {
    "nuclear": Technology("thermal", (9,), 0.001, 0.9, 2880, 150, 48, 48, must_run=True, flexible=False),
    "coal": Technology("thermal", (24, 27, 31), 0.006, 0.4, 600, 100, 24, 12, ghg_price=25),
    "combined_cycle": Technology("thermal", (34, 37, 43), 0.02, 0.45, 120, 50, 6, 4, ghg_price=10),
    "steam": Technology("thermal", (46, 50, 56), 0.012, 0.2, 360, 70, 8, 8, ghg_price=14),
    "turbine": Technology("thermal", (54, 62), 0.08, 0.4, 10, 20, 1, 1, ghg_price=14),
    "oil": Technology("thermal", (150, 170), 0.08, 0.4, 10, 20, 1, 1, ghg_price=20),
    "engine": Technology("thermal", (60,), 0.2, ghg_price=14),
    "geothermal": Technology("thermal", (5,), 0.01, offered_share=0.9, flexible=False),
    "biomass": Technology("thermal", (18,), 0.01, offered_share=0.8, flexible=False),
    "reservoir": Technology("hydro", (12, 34, 52), 0.1, daily_share=0.45),
    "run_of_river": Technology("hydro", (2,), 0.1, offered_share=0.4, flexible=False),
    "solar": Technology("solar", (-8,), flexible=False),
    "wind": Technology("wind", (-15,), flexible=False),
    # Storage charges at up to its first price, and discharges from its second.
    "battery": Technology("storage", (31, 44), storage_hours=4, efficiency=0.88),
    "pumped_storage": Technology("storage", (29, 44), 0.2, storage_hours=8, efficiency=0.78),
    "import": Technology("import", (28, 38, 55), 0.05),
}
