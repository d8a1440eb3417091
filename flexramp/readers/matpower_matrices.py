"""The matrices of a MATPOWER case file, as the file leaves them. It is never run."""

import re

import numpy as np

from flexramp.readers import matlab
from flexramp.readers.decoding import decode
from flexramp.readers.documents import Document
from flexramp.vocabulary.errors import InputError

_MATRICES = ("baseMVA", "bus", "gen", "branch", "gencost", "dcline", "dclinecost", "if.map", "if.lims")
_VERSION_1 = ("baseMVA", "bus", "gen", "branch", "areas", "gencost")  # A function's results, in order.
_VERSION_1_BRANCH_COLUMNS = 11  # Flows may follow them, where version 2 has angle limits.
# What would change MATPOWER's answer, and is not read.
_UNREAD = {
    "A": "extra linear constraints",
    "N": "extra costs",
    "H": "extra costs",
    "Cw": "extra costs",
    "reserves": "zonal reserves",
    "softlims": "soft limits",
    "userfcn": "callback functions",
}
_UNREAD_BY_FLOWS = {"userfcn": _UNREAD["userfcn"]}
_REMEDY = "and code is not run; write the case out with MATPOWER's savecase"


def _numbered(names: str, first: int = 1) -> dict[str, int]:
    return {name: number for number, name in enumerate(names.split(), first)}


# MATPOWER's names for its columns, in the order that each function returns them. DC lines' are fields of one result.
_INDEXES = {
    "idx_dcline": _numbered("F_BUS T_BUS BR_STATUS PF PT QF QT VF VT PMIN PMAX QMINF QMAXF QMINT QMAXT LOSS0 LOSS1"),
    "idx_bus": _numbered("PQ PV REF NONE")
    | _numbered("BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"),
    "idx_brch": _numbered("F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS")
    | _numbered("PF QF PT QT MU_SF MU_ST", 14)
    | _numbered("ANGMIN ANGMAX", 12)
    | _numbered("MU_ANGMIN MU_ANGMAX", 20),
    "idx_gen": _numbered("GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN")
    | _numbered("MU_PMAX MU_PMIN MU_QMAX MU_QMIN", 22)
    | _numbered("PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF", 11),
    "idx_cost": _numbered("PW_LINEAR POLYNOMIAL") | _numbered("MODEL STARTUP SHUTDOWN NCOST COST"),
}


def is_case(document: Document) -> bool:
    """As UTF-16 too, whose letters have zero bytes between them."""
    start = document.data[:1_000_000].replace(b"\0", b"").removeprefix(b"\xef\xbb\xbf").lstrip(b"\xff\xfe")
    line = rb"(?:^|[\r\n;])[ \t]*"
    has_a_base = re.search(line + rb"(?:\w+\.)?baseMVA[ \t]*=", start)
    return bool(
        re.search(line + rb"(?:mpc\.(?:baseMVA|bus)[ \t]*=|function[ \t]+(?:mpc[ \t]*=|\[[ \t]*baseMVA))", start)
        or (has_a_base and re.search(line + rb"(?:\w+\.)?bus[ \t]*=[ \t]*\[", start))
    )


def read(document: Document, optimised: bool = True) -> dict[str, np.ndarray]:
    """By their names in version 2. An empty matrix is left out.

    A case that is not to be `optimised` may have parts that bear only on an optimal power flow.
    """
    script = matlab.follow(decode(document.data), _INDEXES, padded=("gencost", "dclinecost"))
    if stop := script.stopped_at:
        raise InputError(document.name, f"{str(stop)!r} could change the case, {_REMEDY}", f"line {stop.line}")
    struct = _struct(script)
    if struct:
        names = {matrix: f"{struct}.{matrix}" for matrix in _MATRICES}
        _refuse_unread_parts(document, script, struct, _UNREAD if optimised else _UNREAD_BY_FLOWS)
    else:
        outputs = script.outputs if len(script.outputs) in {4, 6} else _VERSION_1
        names = {matrix: name for matrix, name in zip(_VERSION_1, outputs, strict=False) if matrix in _MATRICES}
    found = {matrix: _matrix(document, script, name) for matrix, name in names.items() if name in script.variables}
    found = {matrix: value for matrix, value in found.items() if value.size}
    if "baseMVA" not in found or found["baseMVA"].size != 1 or not 0 < found["baseMVA"].item() < np.inf:
        raise InputError(document.name, f"it is not a MATPOWER case: there is no {names['baseMVA']} above zero")
    version = script.variables.get(f"{struct}.version")
    if "branch" in found and (not struct or (isinstance(version, np.ndarray) and version.tolist() == [[1]])):
        found["branch"] = found["branch"][:, :_VERSION_1_BRANCH_COLUMNS]
    return found


def _struct(script: matlab.Script) -> str | None:
    """The variable that holds the case. None if each matrix is a variable of its own, as in version 1."""
    if script.outputs:
        return script.outputs[0] if len(script.outputs) == 1 else None
    holders = [name.removesuffix(".bus") for name in script.variables if name.endswith(".bus")]
    return "mpc" if "mpc" in holders or not (holders or "bus" in script.variables) else next(iter(holders), None)


def _refuse_unread_parts(document: Document, script: matlab.Script, struct: str, unread: dict[str, str]) -> None:
    for name, value in script.variables.items():
        if name not in script.set_by:
            continue
        last = script.set_by[name][-1]
        is_empty = bool(re.search(r"= ?(?:sparse\(0|struct(?:\(\))?$)", str(last))) or getattr(value, "size", 1) == 0
        if name in {struct, f"{struct}.if"} and not (is_empty and f"{name}.bus" not in script.variables):
            raise InputError(document.name, f"{str(last)!r} sets the whole of {name}, {_REMEDY}", f"line {last.line}")
        holder, _, fields = name.partition(".")
        part = fields.partition(".")[0]
        if holder == struct and part in unread and not is_empty:
            cause = f"{unread[part]} would change the answer, and are not read; take them out"
            raise InputError(document.name, cause, f"{struct}.{part}")


def _matrix(document: Document, script: matlab.Script, name: str) -> np.ndarray:
    value, history = script.variables[name], script.set_by.get(name, [])
    if isinstance(value, matlab.Unknown):
        last = history[-1]
        if value.row:
            raise InputError(document.name, str(value), f"{name} row {value.row}")
        if len(history) == 1 and len(last.tokens) > 2 and last.tokens[2].text.startswith("["):
            raise InputError(document.name, f"it holds something other than numbers ({value})", name)
        cause = (
            f"{'later ' * (len(history) > 1)}code changes it, in line {last.line}, {str(last)!r}: {value}, {_REMEDY}"
        )
        raise InputError(document.name, cause, name)
    if (has_nan := np.isnan(value).any(axis=1)).any():
        raise InputError(document.name, "it holds NaN", f"{name} row {has_nan.argmax() + 1}")
    return value.astype(float)
