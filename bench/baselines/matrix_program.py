"""Solves programs that Shiftloop built, with native HiGHS.

Reads a JSON list of programs on stdin. The argument is `highspy`, `highspy-relaxed` or `scipy`.
"""

import json
import sys
import time
from typing import Any

import highspy
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array


def numbers(values: list[float | None], missing: float) -> np.ndarray:
    """JSON has no infinity."""
    return np.array([missing if value is None else value for value in values], dtype=float)


def solve(program: dict[str, Any], method: str) -> dict[str, float | None]:
    size = len(program["costs"])
    lowers, uppers = numbers(program["rowLowers"], -np.inf), numbers(program["rowUppers"], np.inf)
    matrix = csr_array((program["termValues"], program["termColumns"], program["rowStarts"]), (len(lowers), size))
    bounds = numbers(program["uppers"], np.inf)
    integer = np.zeros(size, dtype=np.uint8)
    integer[program["integers"]] = method != "highspy-relaxed"

    started = time.perf_counter()
    if method == "scipy":
        objective = milp(
            program["costs"],
            constraints=LinearConstraint(matrix, lowers, uppers),
            integrality=integer,
            bounds=Bounds(0, bounds),
            options={"mip_rel_gap": program["gap"]},
        ).fun
    else:
        highs = highspy.Highs()
        for option, value in {"output_flag": False, "mip_rel_gap": program["gap"], "time_limit": 60.0}.items():
            highs.setOptionValue(option, value)
        highs.addCols(size, program["costs"], np.zeros(size), bounds, 0, [], [], [])
        highs.addRows(len(lowers), lowers, uppers, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
        highs.changeColsIntegrality(size, np.arange(size), integer)
        highs.run()
        objective = highs.getObjectiveValue()
    return {"objective": objective, "ms": (time.perf_counter() - started) * 1000}


if __name__ == "__main__":
    print(json.dumps([solve(program, sys.argv[1]) for program in json.load(sys.stdin)]))
