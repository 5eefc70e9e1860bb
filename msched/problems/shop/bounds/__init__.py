"""Lower bounds for `best` that count what the jobs cost each other."""
