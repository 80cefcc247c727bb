"""Solves an MPS file with HiGHS: highs.py FILE SECONDS GAP... Prints one JSON document.

The clock starts once the file is read. HiGHS has one thread, as its branch-and-bound uses no more.
"""

import json
import math
import sys
import time

import highspy


def main(path: str, limit: float, gaps: list[float]) -> None:
    solver = highspy.Highs()
    # The file counts money in units, and HiGHS is quicker with costs near one.
    options = {"output_flag": False, "threads": 1, "time_limit": limit, "user_objective_scale": -20}
    for name, value in {**options, "mip_rel_gap": min(gaps)}.items():
        solver.setOptionValue(name, value)
    solver.readModel(path)
    reached: list[float | None] = [None] * len(gaps)
    began = time.perf_counter()

    def note(gap: float) -> None:
        for index, wanted in enumerate(gaps):
            if reached[index] is None and gap <= wanted:
                reached[index] = time.perf_counter() - began

    solver.cbMipInterrupt.subscribe(lambda event: note(event.data_out.mip_gap))
    solver.run()
    info = solver.getInfo()
    note(info.mip_gap)
    objective, gap = (x if math.isfinite(x) else None for x in (info.objective_function_value, info.mip_gap))
    seconds = time.perf_counter() - began
    print(json.dumps({"version": solver.version(), "reached": reached, "seconds": seconds, "objective": objective, "gap": gap}))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), [float(gap) for gap in sys.argv[3:]])
