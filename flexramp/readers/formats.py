"""For a file that gives no rows: what it is, and how to get its data in."""

import re

from flexramp.readers import decoding, file_kinds, layouts
from flexramp.readers.documents import Document
from flexramp.readers.sheets import headers
from flexramp.vocabulary.errors import InputError

_SAVECASE = "write it out with savecase, and ingest the .m file"
_AS_TABLES = "write its buses, branches and resources in the layouts of docs/reference/inputs.md"
_FROM_RAW = f"convert it with MATPOWER's psse2mpc, add a gencost, {_SAVECASE}"
_FROM_MAT = f"load it with MATPOWER's loadcase, {_SAVECASE}"
_PYPSA = f"it is a PyPSA network; {_AS_TABLES}"
_PANDAPOWER = f"it is a pandapower network; save it with pandapower's to_mpc, {_FROM_MAT}"
_RTS_GMLC = "it is one file of a folder in RTS-GMLC's format; give the whole folder, with its timeseries_pointers.csv"
_OUTLOOK = (
    "it is a chart's data from CAISO's Today's Outlook, which is not read; download OASIS's SLD_FCST for demand or "
    "SLD_REN_FCST for solar and wind, as `flexramp fetch` does"
)
_BY_BYTES = {
    rb"MATLAB \d\.\d MAT-file": f"it is a MATLAB .mat file; {_FROM_MAT}",
    rb"CDF[\x01\x02\x05]|\x89HDF\r\n": f"it is a netCDF or HDF5 file, as PyPSA saves a network; {_AS_TABLES}",
    rb"\x80[\x02-\x05].{0,300}pandapower": _PANDAPOWER,
    rb"\x80[\x02-\x05](?:\x95|cpandas)": "it is a Python pickle, which is never opened; save it as Parquet or CSV",
    rb"FuP_pHyS": f"it is a PSS/E saved case; write it out as a .raw file, {_FROM_RAW}",
    rb"ARROW1|FEA1": "it is a Feather or Arrow file; save it as Parquet or CSV",
    rb"SQLite format 3\0|.{8}DUCK": "it is a database; export its tables as Parquet or CSV",
    rb"%PDF-": "it is a PDF; give the table as CSV or .xlsx",
}
_JSON = r"\A\s*\{[\s\S]*"
# Searched for in the start of a text.
_BY_TEXT = {
    r"(?i)\A(?:@!.*\n)* *[01] *, *\d+\.\d* *(?:, *[23]\d *,|/)|PSS.{0,4}E-\d\d|END OF BUS DATA|\"caseid\"\s*:": (
        f"it is a PSS/E raw file; {_FROM_RAW}"
    ),
    r"(?im)^(?:solution parameters *$|bus data +\[ *\d+\])": (
        f"it is a PSLF .epc file; save it as a PSS/E raw file, {_FROM_RAW}"
    ),
    r"(?im)^ *(?:DATA ?\w* ?\( ?\w+ ?, ?\[|(?:Bus|Gen|Branch) ?\((?:Bus)?Num)": (
        "it is a PowerWorld auxiliary file; have PowerWorld save the case in MATPOWER's format, and ingest the .m file"
    ),
    r"(?m)^BUS DATA FOLLOWS": f"it is in the IEEE Common Data Format; convert it with MATPOWER's cdf2mpc, {_SAVECASE}",
    r"<rdf:RDF\b[^>]*iec\.ch/TC57": f"it is a CIM or CGMES model; convert it to a MATPOWER case, or {_AS_TABLES}",
    r"<MasterDataSet\b": f"it is a PLEXOS model; {_AS_TABLES}",
    _JSON + r"pandapower(?:Net|\.auxiliary)": _PANDAPOWER,
    _JSON + r'"(?:elements|Generators|Buses|per_unit)"\s*:': (
        "it is a case of Egret, UnitCommitment.jl or PowerModels; give the MATPOWER case or the folder in RTS-GMLC's "
        "format that it came from"
    ),
    r"(?m)^ *ppc\[.bus.\] *=": f"it is a PYPOWER case, which is never run; save it as a .mat file, {_FROM_MAT}",
    r'\A[^,;\t\n]{1,40}[,;\t]"?0?0:00"?[,;\t]"?0?0:05.*\n"?(?i:day.ahead|hour.ahead|demand|solar|renewables|net)': _OUTLOOK,
}
# By columns that the header has, all of them.
_BY_COLUMNS = {
    "time hour_ahead_forecast": _OUTLOOK,
    "time solar wind geothermal": _OUTLOOK,
    "name bus0 bus1": _PYPSA,
    "name bus p_nom": _PYPSA,
    "name v_nom": _PYPSA,
    "name pypsa_version": _PYPSA,
    "name vn_kv in_service": _PANDAPOWER,
    "gen_uid bus_id": _RTS_GMLC,
    "bus_id mw_load": _RTS_GMLC,
    "uid from_bus to_bus": _RTS_GMLC,
    "year month day period": _RTS_GMLC,
    "simulation category object parameter": _RTS_GMLC,
    "balancing_authority sub_region": "it is EIA-930's demand by subregion; download the BALANCE file, which has whole BAAs",
    "subba parent": "it is EIA-930's demand by subregion; ask the API for region-data, which has whole BAAs",
    "directly_interconnected_balancing_authority": "it is EIA-930's interchange, which is not read; the BALANCE file has demand",
    "fromba toba": "it is EIA-930's interchange, which is not read; the API's region-data has demand",
}


def why_unread(data: bytes) -> str | None:
    """For a kind of file that is known but not read, or one that is nearly an input, what it is and what to do."""
    if cause := file_kinds.why_unopened(data):
        return cause
    start = re.sub(r"\r\n?", "\n", decoding.decode(data[:65536]))
    causes = [cause for pattern, cause in _BY_BYTES.items() if re.match(pattern, data, re.DOTALL)]
    causes += [cause for pattern, cause in _BY_TEXT.items() if re.search(pattern, start)]
    if causes:
        return causes[0]
    try:
        possible = headers(Document("", data))
    except InputError:
        return None
    for header in possible:
        for columns, cause in _BY_COLUMNS.items():
            if set(columns.split()) <= set(header):
                return cause
    # OASIS's other reports have a start and a value too, and are no attempt at a table of ours.
    not_from_oasis = (header for header in possible if not any(name.endswith("_gmt") for name in header))
    return next(filter(None, map(layouts.near_miss, not_from_oasis)), None)
