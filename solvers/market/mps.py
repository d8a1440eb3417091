"""A program as a free-format MPS file, which any solver can read. Its objective is in dollars."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import highspy
import numpy as np

from solvers.market.program import Block, Program

_LONGEST_LABEL = 160  # Solvers take names of up to 255 characters.
_UNSAFE = re.compile(r"[^A-Za-z0-9_.>-]+")


def write(path: Path, program: Program, hours: float) -> None:
    problem, model = program.matrices(), highspy.HighsLp()
    model.num_row_, model.num_col_ = program.size
    model.col_cost_, model.offset_ = problem.cost * hours, program.offset * hours
    model.col_lower_, model.col_upper_ = problem.lower, problem.upper
    model.row_lower_, model.row_upper_ = problem.row_lower, problem.row_upper
    by_column, matrix = problem.matrix.tocsc(), model.a_matrix_
    matrix.start_, matrix.index_, matrix.value_ = by_column.indptr, by_column.indices, by_column.data
    kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
    model.integrality_ = [kinds[whole] for whole in problem.integer.tolist()]
    model.row_names_ = _names(program.blocks, model.num_row_)
    model.col_names_ = _names(program.column_blocks, model.num_col_)
    model.model_name_ = _UNSAFE.sub("_", path.stem)

    highs: Any = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    partial = path.with_name(f".{path.name}")  # HiGHS takes the format from the suffix.
    try:
        if highspy.HighsStatus.kError in (highs.passModel(model), highs.writeModel(str(partial))):
            raise OSError("the solver could not write it")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _names(blocks: Iterable[Block], count: int) -> list[str]:
    """As kind(element,interval), then any segment. Both count from 1. A name that is taken gains ~2, ~3 and so on."""
    names, seen = ["zero"] * count, Counter[str]()
    for block in blocks:
        labels, present = [_UNSAFE.sub("_", label)[:_LONGEST_LABEL] for label in block.labels], block.rows >= 0
        places, intervals = np.argwhere(present).tolist(), block.intervals[present].tolist()
        for number, (element, _, *segment), interval in zip(
            block.rows[present].tolist(), places, intervals, strict=True
        ):
            name = f"{block.name}({','.join([labels[element], *(str(n + 1) for n in (interval, *segment))])})"
            seen[name] += 1
            names[number] = name if seen[name] == 1 else f"{name}~{seen[name]}"
    return names
