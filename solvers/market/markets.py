"""Each market as a list of constraint families."""

from solvers.market.families.ancillary_services import ancillary_services
from solvers.market.families.area import diversity_benefit
from solvers.market.families.balance import dc_lines, power_balance
from solvers.market.families.capacity import capacity_awards, capacity_limits
from solvers.market.families.charge_targets import charge_targets
from solvers.market.families.commitment import commitment
from solvers.market.families.cooling import cooling_costs
from solvers.market.families.energy_bids import energy_bids
from solvers.market.families.energy_limits import daily_energy, gas_nomograms
from solvers.market.families.greenhouse_gas import greenhouse_gas
from solvers.market.families.hourly_blocks import hourly_blocks
from solvers.market.families.interties import intertie_limits
from solvers.market.families.islands import island_balance
from solvers.market.families.ramping import ramp_ahead, ramping
from solvers.market.families.regulating_range import regulating_range
from solvers.market.families.reliability_bids import reliability_bids
from solvers.market.families.start_times import transition_times
from solvers.market.families.storage import state_of_charge
from solvers.market.families.transmission import transmission_limits
from solvers.market.families.uncertainty import uncertainty_procurement
from solvers.market.formulation import Family

_SHARED: tuple[Family, ...] = (
    cooling_costs,
    transition_times,
    capacity_awards,
    capacity_limits,
    regulating_range,
    ramping,
    ramp_ahead,
    state_of_charge,
    charge_targets,
    daily_energy,
    gas_nomograms,
    dc_lines,
    power_balance,
    diversity_benefit,
    intertie_limits,
)
_NETWORK = (island_balance, transmission_limits)

IFM = (commitment, energy_bids, *_SHARED, ancillary_services, uncertainty_procurement, *_NETWORK)
RUC = (commitment, reliability_bids, *_SHARED, *_NETWORK)
RTD = (commitment, energy_bids, *_SHARED, greenhouse_gas, uncertainty_procurement, *_NETWORK)
FMM = STUC = HASP = (*RTD, ancillary_services, hourly_blocks)
# A resource's own constraints, for one that takes its prices as given.
PRICE_TAKER = (
    commitment,
    energy_bids,
    transition_times,
    capacity_awards,
    capacity_limits,
    regulating_range,
    ramping,
    state_of_charge,
    charge_targets,
    daily_energy,
)
