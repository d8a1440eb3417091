"""Settlement's determinants, charges and tables, gathered from its topics."""

from flexramp.tables.settlement import (
    adequacy,
    capacity,
    congestion,
    corrections,
    energy,
    energy_charges,
    fees,
    ledger,
    offsets,
    participant,
    ramp,
    recovery,
    revenue,
    reversal,
    services,
)

_TOPICS = (
    energy.TOPIC,
    energy_charges.TOPIC,
    services.TOPIC,
    offsets.TOPIC,
    corrections.TOPIC,
    ramp.TOPIC,
    capacity.TOPIC,
    adequacy.TOPIC,
    fees.TOPIC,
    reversal.TOPIC,
    recovery.TOPIC,
    congestion.TOPIC,
    participant.TOPIC,
    revenue.TOPIC,
    ledger.TOPIC,
)

DETERMINANTS = {determinant.name: determinant for topic in _TOPICS for determinant in topic.determinants}
CHARGES = {charge.name: charge for topic in _TOPICS for charge in topic.charges}
INPUTS = tuple(table for topic in _TOPICS for table in topic.inputs)
QUALITY = tuple(table for topic in _TOPICS for table in topic.quality)
OWN = (participant.PARTICIPANT_DETERMINANTS,)
SETTLED = tuple(table for topic in _TOPICS for table in topic.settled)
