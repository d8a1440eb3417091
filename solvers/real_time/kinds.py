"""The four kinds of real-time run."""

from dataclasses import dataclass, replace

from solvers.market.case import ANCILLARY_SERVICES, Rules
from solvers.real_time.day import RAMP


@dataclass(frozen=True)
class RunKind:
    name: str
    length: int  # Five-minute steps in an interval.
    model: str
    forecast_runs: tuple[str, ...]
    service_ramp_factor: float  # Deliverability 6.4.13's ASF. Its GAF is `length`.

    def rules(self, hourly: Rules) -> Rules:
        shares = {
            p: self.service_ramp_factor * share for p, share in hourly.ramp_shares.items() if p in ANCILLARY_SERVICES
        }
        sustain = {"reg_up": 0.25, "reg_down": 0.25, "spin": 0.5, "non_spin": 0.5}  # Deliverability 6.4.14
        return replace(
            hourly,
            minutes=5 * self.length,
            ramp_shares=shares | dict.fromkeys(RAMP.values(), float(self.length)),
            sustain_hours=sustain | dict.fromkeys(RAMP.values(), self.length / 12),
        )


HASP = RunKind("hasp", 3, "fmm", ("hasp",) * 4, 1.0)
STUC = RunKind("stuc", 3, "fmm", ("fmm_advisory",), 1.0)
FMM = RunKind("fmm", 3, "fmm", ("fmm_binding", "fmm_advisory"), 1.0)
RTD = RunKind("rtd", 1, "rtd", ("rtd_binding", "rtd_advisory"), 0.5)
