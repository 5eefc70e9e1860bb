"""A toy with what no paper's problem has: steps, set-ups, downtime, and neither a paper nor an experiment."""
