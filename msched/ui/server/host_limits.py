"""The limits that a host sets on visitors, through the environment."""

import logging
import math
import os

from msched.solvers.crew import usual_workers

DEFAULTS = {
    "MAX_SECONDS": 60,
    "MAX_STUDY_SECONDS": 300,
    "QUICK_SOLVES": 2,
    "SLOW_SOLVES": 2,
    "STUDIES": 2,
    "WORKERS": usual_workers(),
    "CACHE_MB": 16,
}
_LEAST = 0.01


def limit(name: str) -> float:
    text = os.environ.get(f"MSCHED_{name}")
    try:
        if text is not None and not _LEAST <= float(text) < math.inf:
            raise ValueError(text)
        return float(text or DEFAULTS[name])
    except ValueError:
        logging.getLogger("msched").warning(
            "MSCHED_%s must be a number of 0.01 or more; using %s.", name, DEFAULTS[name]
        )
        return DEFAULTS[name]
