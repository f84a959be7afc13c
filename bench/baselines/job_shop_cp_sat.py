"""The least makespan that OR-Tools CP-SAT finds for flexible job shops, with two workers.

Reads a list of shops from standard input, and takes the seconds for each as its argument.
"""

import json
import sys
import time
from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model


def solve(shop: dict[str, Any], seconds: float) -> dict[str, float]:
    started = time.perf_counter()
    model = cp_model.CpModel()
    latest = sum(max(minutes for _, minutes in step) for job in shop["jobs"] for step in job)
    makespan = model.new_int_var(0, latest, "")
    on_machine: dict[int, list[cp_model.IntervalVar]] = defaultdict(list)
    for job in shop["jobs"]:
        ready: cp_model.LinearExprT = 0
        for step in job:
            start, end = model.new_int_var(0, latest, ""), model.new_int_var(0, latest, "")
            lengths = cp_model.Domain.from_values([minutes for _, minutes in step])
            length = model.new_int_var_from_domain(lengths, "")
            model.new_interval_var(start, length, end, "")
            model.add(start >= ready)
            chosen = [model.new_bool_var("") for _ in step]
            for (machine, minutes), is_chosen in zip(step, chosen):
                on_machine[machine].append(
                    model.new_optional_fixed_size_interval_var(start, minutes, is_chosen, "")
                )
                model.add(length == minutes).only_enforce_if(is_chosen)
            model.add_exactly_one(chosen)
            ready = end
        model.add(makespan >= ready)
    for intervals in on_machine.values():
        model.add_no_overlap(intervals)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError("CP-SAT found no schedule")
    return {"objective": solver.objective_value, "ms": 1000 * (time.perf_counter() - started)}


print(json.dumps([solve(shop, float(sys.argv[1])) for shop in json.load(sys.stdin)]))
