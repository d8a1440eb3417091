"""Columns that several reports share."""

from flexramp.tables.columns import text
from flexramp.tables.schema import Column

CAPACITY_PRODUCTS = ("IRU", "IRD", "RCU", "RCD")

CAPACITY_PRODUCT = text("product", "Imbalance reserve or reliability capacity", choices=CAPACITY_PRODUCTS)
RESERVE_PRODUCT = text("product", "Imbalance reserve up or down", choices=("IRU", "IRD"))
RAMP_TYPE = text("ramp_type", "The direction", choices=("UP", "DOWN"))
REAL_TIME_MARKET = text("mkt_type", "RTPD is the FMM", choices=("RTPD", "RTD"))
NODE = text("node", "A node of marts.prices")
SEGMENT = Column("segment", "integer", "Position on the curve, from 1", minimum=1)
SURPLUS_ZONE = text("surplus_zone", "The surplus zone")
CONSTRAINT = text("constraint_id", "The limit's name; a flow limit's is followed by its contingency, if it has one")
PSEUDONYM = text("resource_pseudonym", "Stands for a resource until any resource's registration changes")
