"""Forecasts of load and renewables. `flexramp ingest` reads each of these back."""

from flexramp.tables.columns import mw, per_series, text
from flexramp.tables.reports.layouts import oasis_csv, oasis_xml
from flexramp.tables.reports.report import BAA_GRP_ID, START, report
from flexramp.tables.schema import Column

_MARKET_RUN = text("market_run_id", "OASIS's name for the market run")
_MKT_TYPE = text("mkt_type", "The real-time market", choices=("RTPD", "RTD"))
_LABEL = text("label", "The forecast in words")
_ITEM = text("xml_data_item", "OASIS's name for the forecast")

LOAD = report(
    "SLD_FCST",
    "Demand forecast",
    "public",
    (_ITEM, text("tac_area_name", "The BAA; CISO is CA ISO-TAC"), START),
    _MARKET_RUN,
    text("execution_type", "RTPD or RTD within RTM; otherwise the market run"),
    _LABEL,
    Column("load_type", "integer", "OASIS's code for the run"),
    Column("pos", "float", "OASIS's sort order"),
    mw("mw", "Demand"),
    requirements=("FRPDY-BRQ129",),
    minutes=(5, 15, 60),
    caiso_layout=True,
    layout=oasis_csv(
        "INTERVALSTARTTIME_GMT INTERVALENDTIME_GMT LOAD_TYPE OPR_DT OPR_HR OPR_INTERVAL MARKET_RUN_ID TAC_AREA_NAME "
        "LABEL XML_DATA_ITEM POS MW EXECUTION_TYPE GROUP",
        series="xml_data_item, tac_area_name",
    ),
    xml_layout=oasis_xml("mw", resource="tac_area_name"),
)

RENEWABLES = report(
    "SLD_REN_FCST",
    "Wind and solar forecast",
    "public",
    (
        _ITEM,
        text("trading_hub", "The BAA, or for CISO its hubs where they add up to it"),
        text("renewable_type", "The fuel", choices=("Solar", "Wind")),
        START,
    ),
    _MARKET_RUN,
    _LABEL,
    Column("market_run_id_pos", "integer", "OASIS's sort order of runs"),
    Column("renew_pos", "integer", "OASIS's sort order of fuels"),
    mw("mw", "Generation"),
    requirements=("FRPDY-BRQ127",),
    minutes=(5, 15, 60),
    caiso_layout=True,
    layout=oasis_csv(
        "OPR_DT OPR_HR OPR_INTERVAL INTERVALSTARTTIME_GMT INTERVALENDTIME_GMT TRADING_HUB RENEWABLE_TYPE LABEL "
        "XML_DATA_ITEM MARKET_RUN_ID_POS RENEW_POS MW MARKET_RUN_ID GROUP",
        series="xml_data_item, trading_hub, renewable_type",
    ),
    xml_layout=oasis_xml("mw") | {"TRADING_HUB": "trading_hub", "RENEWABLE_TYPE": "renewable_type"},
)

ADVISORY_LOAD = report(
    "SLD_ADV_FCST",
    "Demand forecast of the first advisory interval",
    "public",
    (_MKT_TYPE, BAA_GRP_ID, START),
    mw("value", "Demand"),
    requirements=("FRPDY-BRQ130",),
    version=4,
    minutes=(5, 15),
    caiso_layout=True,
)

FLEXIBLE_RAMP = report(
    "SLD_FLEX_RAMP_FCST",
    "Flexible ramping forecasts",
    "public",
    (_MKT_TYPE, text("run_type", "Which interval of the run", choices=("BINDING", "ADVISORY")), BAA_GRP_ID, START),
    *per_series("_mw", "Total {}", nullable=True),
    requirements=("FRPDY-BRQ127", "FRPDY-BRQ128", "FRPDY-BRQ129", "FRPDY-BRQ130"),
    minutes=(5, 15),
)

REPORTS = (LOAD, RENEWABLES, ADVISORY_LOAD, FLEXIBLE_RAMP)
