"""Matching what a file says to a plan that exists: its orders, steps, machines and weights."""
