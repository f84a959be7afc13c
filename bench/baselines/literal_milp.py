"""The baseline for workforce plants: equations 7 to 16 of Sanoja, "Skill-Constrained Model Predictive
Control for Resilient Manufacturing Supply Chains", written out one for one in scipy.optimize.milp.

Reads a JSON list of Shiftloop's problems on stdin. Prints the objective and the time for each.
"""

import json
import sys
import time
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array


def solve(problem: dict[str, Any]) -> dict[str, float | None]:
    started = time.perf_counter()
    skills, workers = problem["skills"][:-1], problem["workers"]
    materials, operations = problem["materials"], problem["operations"]
    horizon = len(problem["periods"])
    W, K, P, M = len(workers), len(skills), len(operations), len(materials)

    size = 0

    def block(*shape: int) -> np.ndarray:
        nonlocal size
        size += int(np.prod(shape))
        return np.arange(size - int(np.prod(shape)), size).reshape(shape)

    x, y, c = block(W, P, horizon), block(W, K, horizon), block(W, K, horizon)
    level, stock, backlog = block(W, K, horizon + 1), block(M, horizon + 1), block(M, horizon + 1)
    gap = block(K)
    cost, lower, upper, integer = np.zeros(size), np.zeros(size), np.full(size, np.inf), np.zeros(size)
    upper[level] = upper[c] = integer[c] = 1
    cost[gap] = problem["gapPrice"]

    entries: list[tuple[int, int, float]] = []
    limits: list[tuple[float, float]] = []

    def row(terms: list[tuple[int, float]], low: float, high: float) -> None:
        entries.extend((len(limits), column, value) for column, value in terms)
        limits.append((low, high))

    for m, material in enumerate(materials):
        lower[stock[m, 0]] = upper[stock[m, 0]] = material["stock"]
        lower[backlog[m, 0]] = upper[backlog[m, 0]] = material["backlog"]
        cost[stock[m, 1:]], cost[backlog[m, 1:]] = material["holdingCost"], material["backlogCost"]
        makers = [(p, op["rate"]) for p, op in enumerate(operations) if op["outputs"][0]["material"] == m]
        for h in range(horizon):
            made = [(x[w, p, h], rate) for p, rate in makers for w in range(W)]
            net = [(stock[m, h], 1), (backlog[m, h], -1), (stock[m, h + 1], -1), (backlog[m, h + 1], 1)]
            row(net + made, material["demand"][h], material["demand"][h])  # 13

    for w, worker in enumerate(workers):
        for k in range(K):
            lower[level[w, k, 0]] = upper[level[w, k, 0]] = worker["abilities"][k]["level"]
        for h, hours in enumerate(worker["hours"]):
            row([(column, 1) for column in [*x[w, :, h], *y[w, :, h]]], -np.inf, hours)  # 7
            for p, operation in enumerate(operations):
                cost[x[w, p, h]] = operation["costPerHour"]
                if h == 0:
                    upper[x[w, p, h]] = hours * worker["abilities"][operation["skill"]]["certified"]  # 10
                else:
                    row([(x[w, p, h], 1), (c[w, operation["skill"], h - 1], -hours)], -np.inf, 0)  # 11
            for k, skill in enumerate(skills):
                cost[y[w, k, h]] = skill["trainingCost"] * (1 + 0.001 * h)
                row([(c[w, k, h], skill["threshold"]), (level[w, k, h + 1], -1)], -np.inf, 0)  # 12
                learning = [(level[w, k, h], -skill["retention"]), (y[w, k, h], -skill["gainPerHour"])]
                row([(level[w, k, h + 1], 1), *learning], -np.inf, 0)  # 14

    for h in range(horizon):
        row([(column, 1) for column in x[:, :, h].flat], -np.inf, problem["capacityHours"][h] or np.inf)  # 8
        for k, skill in enumerate(skills):
            row([(column, 1) for column in y[:, k, h]], -np.inf, skill["trainingHours"][h] or np.inf)  # 9
    for k, skill in enumerate(skills):
        cover = [(c[w, k, -1], worker["hours"][-1]) for w, worker in enumerate(workers)]
        row([(gap[k], 1), *cover], skill["hoursAfterHorizon"], np.inf)  # 16

    rows, columns, values = zip(*entries)
    matrix = coo_array((values, (rows, columns)), shape=(len(limits), size))
    result = milp(
        cost,
        constraints=LinearConstraint(matrix, *zip(*limits)),
        integrality=integer,
        bounds=Bounds(lower, upper),
        options={"mip_rel_gap": problem["optimalityGap"], "time_limit": 120},
    )
    return {"objective": result.fun, "ms": (time.perf_counter() - started) * 1000}


if __name__ == "__main__":
    print(json.dumps([solve(problem) for problem in json.load(sys.stdin)]))
