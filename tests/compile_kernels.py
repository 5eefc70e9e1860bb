"""Fills the kernel cache, so that no two test processes compile the same code: python -m tests.compile_kernels"""

from concurrent.futures import ThreadPoolExecutor

from msched.problems import families
from msched.solvers.kernel_cache import compile_elsewhere
from msched.studies.replanning import SEARCH
from msched.studies.risks import SIMULATION


def compile_all(chosen):
    for family in chosen:
        for method in [*family.methods, *([SEARCH, SIMULATION] if family.name == "shop" else [])]:
            if method.pace == "quick":
                compile_elsewhere(family.module_to_compile(method))


if __name__ == "__main__":
    compile_elsewhere("msched.solvers.kernels")
    # The shop takes about as long as the five others together.
    halves = [[f for f in families().values() if (f.name == "shop") == is_shop] for is_shop in (True, False)]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(compile_all, halves))
