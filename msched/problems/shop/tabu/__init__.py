"""Tabu search for the makespan of shops whose machines only ever wait for work."""
