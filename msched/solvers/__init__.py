"""What every solver shares: budgets, turns, ticks, kernels, and the calls to HiGHS and CP-SAT."""
