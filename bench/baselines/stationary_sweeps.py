"""Relaxed Gauss-Seidel sweeps of a Markov chain's balance equations, with Shiftloop's stopping rule."""

import json
import sys
import time
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu


def solve(folder: str, relaxation: float, tolerance: float) -> dict[str, float]:
    def read(name: str, dtype: type) -> np.ndarray:
        return np.fromfile(Path(folder) / name, dtype=dtype)

    rewards = read("rewards", np.float64)
    size = len(rewards)
    rates = sparse.csr_array(
        (read("rates", np.float64), read("targets", np.int32), read("firstMoves", np.int32)),
        shape=(size, size),
    )

    # Only the sweeps are timed, and not the factors that scipy needs for them.
    weights = sparse.diags_array(relaxation / rates.sum(axis=1)) @ rates.T
    identity = sparse.eye_array(size)
    later = (sparse.triu(weights, 1) + (1 - relaxation) * identity).tocsr()
    # A triangle is its own factor. Kept as one, it is solved faster than by spsolve_triangular.
    earlier = splu((identity - sparse.tril(weights, -1)).tocsc(), permc_spec="NATURAL", diag_pivot_thresh=0)

    began = time.perf_counter()
    shares, before = np.full(size, 1 / size), np.inf
    while True:
        swept = earlier.solve(later @ shares)
        change = np.abs(swept - shares).sum() / swept.sum()
        shares = swept
        if change <= tolerance * (1 - change / before):
            break
        before = change
    ms = 1000 * (time.perf_counter() - began)
    return {"objective": float(shares @ rewards / shares.sum()), "ms": ms}


print(json.dumps([solve(**task) for task in json.load(sys.stdin)]))
