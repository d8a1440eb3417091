"""Ancillary services: payments, no-pay and the allocation of their cost. A service stands where a direction would."""

from dataclasses import replace
from typing import NamedTuple

from flexramp.tables.columns import BAA, INTERVAL_START, RESOURCE, TRADE_DATE, keyed, text
from flexramp.tables.settlement.ledger import ALLOCATIONS
from flexramp.tables.settlement.topic import SC, Charge, Determinant, Topic, exact


class _Service(NamedTuple):
    name: str
    in_words: str
    in_determinants: str
    code: int  # Of its day-ahead payment. Its other codes follow at fixed distances.
    missing: str


_RESERVE = "what output above RTD's dispatch left no room for below Pmax"
_SERVICES = (
    _Service("spin", "Spinning reserve", "Spin", 6100, f"{_RESERVE}, beyond non-spin's share; offline, it is all"),
    _Service("non_spin", "Non-spinning reserve", "NonSpin", 6200, _RESERVE),
    _Service(
        "reg_up",
        "Regulation up",
        "RegUp",
        6500,
        "how far the meter is below RTD's dispatch less the regulation down; offline, it is all",
    ),
    _Service(
        "reg_down",
        "Regulation down",
        "RegDown",
        6600,
        "how far the meter is above RTD's dispatch plus the regulation up; offline, it is all",
    ),
)

SERVICE_SETTLEMENT = keyed(
    "service_settlement",
    "The working of ancillary service payments and no-pay.",
    (TRADE_DATE, text("charge", "The kind of line"), RESOURCE, INTERVAL_START),
    SC,
    BAA,
    exact("award_mw", "The award that it then held", "MW"),
    exact("quantity_mwh", "The capacity paid for, over the interval; negative for no-pay", "MWh"),
    exact("price", "For no-pay, the mean price that the award was paid", "$/MWh"),
    exact("exact_usd", "-quantity_mwh * price", "$"),
)


def _determinants(service: _Service) -> tuple[Determinant, ...]:
    name, words = service.in_determinants, service.in_words
    found = (
        Determinant("service_award", f"BAHourlyResDA{name}Qty", 60, "MW", f"{words}: the IFM's award"),
        Determinant("service_price", f"BAHourlyResDA{name}Price", 60, "$/MWh", f"{words}: the IFM's price"),
        Determinant("fmm_service_award", f"BA15mResFMM{name}Qty", 15, "MW", f"{words}: the FMM's whole award"),
        Determinant("fmm_service_price", f"BA15mResFMM{name}Price", 15, "$/MWh", f"{words}: the FMM's price"),
        Determinant("service_no_pay", f"BA5mRes{name}NoPayQty", 5, "MW", f"{words}: in place of what the meter shows"),
    )
    return tuple(replace(determinant, direction=service.name) for determinant in found)


def _charges(service: _Service) -> tuple[Charge, ...]:
    def charge(kind: str, code: int, minutes: int, words: str, quantity: str, *terms: str) -> Charge:
        return Charge(
            f"{service.name}_{kind}",
            service.code + code,
            service.name,
            minutes,
            f"{service.in_words}, {words}",
            f"exact_usd = -quantity_mwh * price. The quantity is {quantity}.",
            terms,
            SERVICE_SETTLEMENT,
            direction=service.name,
        )

    awards = ("service_award", "fmm_service_award")
    output = ("metered_energy", "rtd_energy", "max_output", "min_output", "service_no_pay")
    return (
        charge("day_ahead", 0, 60, "day-ahead", "the IFM's award", "service_award", "service_price"),
        charge("fmm", 70, 15, "FMM", "what the FMM adds to the IFM's award", *awards, "fmm_service_price"),
        charge("no_pay", 24, 5, "no-pay", service.missing, *awards, "service_price", "fmm_service_price", *output),
        Charge(
            f"{service.name}_allocation",
            service.code + 94,
            service.name,
            60,
            f"{service.in_words}, allocation",
            "What the BAA's resources are paid, less no-pay, is shared by its metered demand, or falls on its entity.",
            ("metered_energy",),
            ALLOCATIONS,
        ),
    )


TOPIC = Topic(
    tuple(determinant for service in _SERVICES for determinant in _determinants(service)),
    tuple(charge for service in _SERVICES for charge in _charges(service)),
    settled=(SERVICE_SETTLEMENT,),
)
