"""Parallel machines, each with one stop inside a window (Chen 2006)."""
