"""Fills the kernel cache, so that no two test processes compile the same code: python -m tests.compile_kernels"""

from msched.problems import families, family_named
from msched.solvers.kernel_cache import compile_elsewhere
from msched.studies.replanning import SEARCH
from msched.studies.risks import SIMULATION

if __name__ == "__main__":
    methods = [(family, method) for family in families().values() for method in family.methods]
    for family, method in [*methods, *((family_named("shop"), own) for own in (SEARCH, SIMULATION))]:
        if method.pace == "quick":
            compile_elsewhere(family.module_to_compile(method))
