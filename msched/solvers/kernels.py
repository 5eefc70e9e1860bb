"""Compiling kernels with Numba, and random numbers inside them."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar, cast, get_args

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numpy.typing import NDArray

from msched.solvers.kernel_cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])
Random = Annotated[NDArray[np.uint64], "uint64", 1]

_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}


def kernel(function: Function) -> Function:
    """Compile at import, for the annotated argument types, so that no solve pays for it on the clock.

    Kernels release the GIL and should return within some tens of milliseconds.
    """
    arguments = tuple(_numba_type(p.annotation) for p in inspect.signature(function).parameters.values())
    folder = cache_folder(Path(inspect.getfile(function)).parent)
    with global_compiler_lock:
        outer_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder or ""
        try:
            compiled = numba.njit([arguments], nogil=True, cache=bool(folder), error_model="numpy")(function)
        finally:
            numba.config.CACHE_DIR = outer_folder
    return cast(Function, compiled)


def _numba_type(annotation: Any) -> Any:
    if annotation in _SCALARS:
        return _SCALARS[annotation]
    if hasattr(annotation, "_fields"):
        members = [_numba_type(member) for member in annotation.__annotations__.values()]
        return numba.types.BaseTuple.from_types(members, annotation)
    _, element, dimensions = get_args(annotation)
    return numba.types.Array(getattr(numba.types, element), dimensions, "C")


def random_state(seed: int, stream: int = 0) -> Random:
    return np.random.SeedSequence([seed, stream]).generate_state(1, np.uint64).astype(np.uint64)


@kernel
def uniform(random: Random) -> float:
    """The next number in [0, 1), by SplitMix64."""
    random[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = random[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@kernel
def below(random: Random, limit: int) -> int:
    return int(uniform(random) * limit)


@kernel
def tolerance(random: Random, temperature: float) -> float:
    """The rise in cost that one annealing move may make, by the Metropolis rule."""
    return float(-temperature * np.log(1.0 - uniform(random)))
