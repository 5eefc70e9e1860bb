"""Running HiGHS on a model given as arrays. As a script, it does so for a parent process.

HiGHS heeds an interrupt only between the steps of its search, and the presolve or first LP of a large model
takes many seconds. So large models get a process, which can be ended at once. This file imports nothing of
msched, to keep that process quick to start.
"""

import os
import pickle
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

TOLERANCE = 1e-7

News = dict[str, Any]
"""Any of `values`, `objective`, `bound` and, at the end, `status`: optimal, timed out or other."""


def arrays_of(highs: Any) -> dict[str, Any]:
    model = highs.getLp()
    matrix = model.a_matrix_
    sizes = (model.num_col_, model.num_row_, len(matrix.value_), int(matrix.format_))
    vectors = (model.col_cost_, model.col_lower_, model.col_upper_, model.row_lower_, model.row_upper_)
    integrality = [int(kind) for kind in model.integrality_] or [0] * model.num_col_
    return {
        "sizes": sizes,
        "vectors": [np.array(vector, float) for vector in vectors],
        "matrix": [
            np.array(matrix.start_, np.int32),
            np.array(matrix.index_, np.int32),
            np.array(matrix.value_, float),
        ],
        "integrality": np.array(integrality, np.int32),
    }


def run(
    model: dict[str, Any], seconds: float, tell: Callable[[News], None], should_stop: Callable[[], bool]
) -> None:
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "time_limit": seconds, "mip_rel_gap": 0.0}
    for name, value in (options | {"mip_abs_gap": TOLERANCE, "mip_feasibility_tolerance": TOLERANCE}).items():
        highs.setOptionValue(name, value)
    highs.passModel(*model["sizes"], 1, 0.0, *model["vectors"], *model["matrix"], model["integrality"])
    told_at = [0.0]

    def on_solution(event: Any) -> None:
        found = event.data_out
        tell({"values": np.array(found.mip_solution), "objective": found.objective_function_value})

    def on_pause(event: Any) -> None:
        if time.monotonic() - told_at[0] > 0.1:
            told_at[0] = time.monotonic()
            tell({"bound": event.data_out.mip_dual_bound})
        if should_stop():
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(on_solution)
    highs.cbMipInterrupt.subscribe(on_pause)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        # Every model has a plan, so tiny numbers beside huge ones have misled it.
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("mip_feasibility_tolerance", 100 * TOLERANCE)
        highs.run()
    highs.clearCallbacks()
    tell(_outcome(highs, has_integers=model["integrality"].any()))


def _outcome(highs: Any, has_integers: bool) -> News:
    """PuLP's own status says Optimal after a time-out, so ask HiGHS."""
    statuses = {
        highspy.HighsModelStatus.kOptimal: "optimal",
        highspy.HighsModelStatus.kTimeLimit: "timed out",
    }
    info, news = highs.getInfo(), dict[str, Any](status=statuses.get(highs.getModelStatus(), "other"))
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        news["values"] = np.array(highs.getSolution().col_value)
    if has_integers and news["status"] != "other":
        news["bound"] = info.mip_dual_bound
    elif news["status"] == "optimal":
        news["bound"] = info.objective_function_value
    return news


def _serve() -> None:
    try:
        model, deadline = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):  # The parent has ended meanwhile.
        return
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever HiGHS prints must stay out of the channel.
    # On Windows, loading a library may look at standard input, and so wait for a thread that is reading it.
    from_parent = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def tell(news: News) -> None:
        pickle.dump(news, channel)
        channel.flush()

    def end_with_parent() -> None:
        os.read(from_parent, 1)
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()
    run(model, max(deadline - time.time(), 0.0), tell, lambda: False)


if __name__ == "__main__":
    _serve()
