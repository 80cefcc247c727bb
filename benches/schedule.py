"""Schedules a design with HiGHS: schedule.py SCENARIO SCHEDULE SECONDS GAP. Prints one JSON document.

SCHEDULE is the output of `stopewise schedule --json`, of which only the design and the settings are read. The design has
cuboids in an unrotated model and no validation realisations, and the scenario no crosscut cost, level cost, level order or
processing rate. The clock starts once the model is built. Each job has a cumulative share in each period, and each job
that another waits for has a binary that says that it has ended.
"""

import json
import math
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import highspy

MILLION = 1e6


@dataclass(eq=False)
class Job:
    rate: str
    amount: float
    cash: float
    needs: list[tuple["Job", int]] = field(default_factory=list)
    """Earlier jobs, each with the periods from its end to this one's start."""


def tunnel(rate: str, stops: set[float], cost: float, entry: list[tuple[Job, int]]) -> dict[float, Job]:
    """The stretch that ends at each stop."""
    stretches, start = {}, 0.0
    for stop in sorted(stops - {0}):
        stretches[stop] = Job(rate, stop - start, -cost * (stop - start), entry)
        start, entry = stop, [(stretches[stop], 0)]
    return stretches


def jobs_of(scenario: dict, design: dict, retreat: bool) -> list[Job]:
    access = next(own for own in scenario["accesses"] if own["name"] == design["access"])
    axis, shaft = "xy".index(scenario["strike"]), access[scenario["strike"]]
    per_depth = math.hypot(1, access["gradient"]) / access["gradient"] if access.get("gradient") else 1
    depths = {level["id"]: per_depth * max(access["z"] - level["floor"], 0) for level in design["levels"]}
    sunk = tunnel("sinking_rate", set(depths.values()), access["cost_per_m"], [])
    jobs = list(sunk.values())
    for level, depth in depths.items():
        rows = [row for row in design["stopes"] if row["level"] == level]
        far = {
            Job("mining_rate", row["tonnes"], row["value"]): [max(shaft - row["min"][axis], 0), max(row["max"][axis] - shaft, 0)]
            for row in rows
        }
        for side in (0, 1):
            station = [(sunk[depth], 1)] if depth else []
            drive = tunnel("development_rate", {ends[side] for ends in far.values()}, scenario["economics"]["drift_cost"], station)
            jobs += drive.values()
            for stope, ends in far.items():
                stope.needs += [(drive[ends[side]], 1)] if ends[side] else []
        beyond = {
            stope: {other for other, theirs in far.items() if retreat and max(ends) < max(theirs) and ends[theirs[1] > theirs[0]]}
            for stope, ends in far.items()
        }
        for stope, others in beyond.items():
            implied = {job for other in others for job in beyond[other]}
            stope.needs += [(other, 0) for other in far if other in others - implied]
        jobs += far
    return jobs


def main(scenario: dict, schedule: dict, limit: float, gap: float) -> None:
    settings = schedule["settings"]
    jobs = jobs_of(scenario, schedule["design"], settings["stope_order"] == "retreat")
    length, count = settings["period"], round(settings["horizon"] / settings["period"])
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "time_limit": limit, "mip_rel_gap": gap}.items():
        solver.setOptionValue(name, value)
    # Entry 0 of each list is the time before the first period.
    done = {job: [0, *(solver.addVariable(0, 1) for _ in range(count - 1)), solver.addVariable(1, 1)] for job in jobs}
    awaited = dict.fromkeys(earlier for job in jobs for earlier, _ in job.needs)
    ended = {job: [0, *(solver.addBinary() for _ in range(count))] for job in awaited}
    is_open, value = [1, *(solver.addBinary() for _ in range(count))], []
    for now in range(1, count + 1):
        shares = {job: done[job][now] - done[job][now - 1] for job in jobs}
        solver.addConstr(is_open[now] <= is_open[now - 1])
        for job in jobs:
            solver.addConstr(shares[job] >= 0)
            for earlier, lag in job.needs:
                solver.addConstr(done[job][now] <= ended[earlier][now - lag])
        for job in ended:
            solver.addConstr(ended[job][now] <= done[job][now])
        for rate in dict.fromkeys(job.rate for job in jobs):
            used = solver.qsum(job.amount / (settings[rate] * length) * shares[job] for job in jobs if job.rate == rate)
            solver.addConstr(used <= is_open[now])
        cash = solver.qsum(job.cash * shares[job] for job in jobs) - settings["fixed_cost"] * length * is_open[now]
        value.append((1 + settings["discount_rate"]) ** (-now * length) / MILLION * cash)
    began = time.perf_counter()
    solver.maximize(solver.qsum(value))
    seconds, info = time.perf_counter() - began, solver.getInfo()
    objective, bound = (MILLION * x if math.isfinite(x) else None for x in (info.objective_function_value, info.mip_dual_bound))
    print(json.dumps({"seconds": seconds, "reached": info.mip_gap <= gap, "objective": objective, "bound": bound}))


if __name__ == "__main__":
    main(*(json.loads(Path(path).read_text()) for path in sys.argv[1:3]), float(sys.argv[3]), float(sys.argv[4]))
