"""Measurements for the docs. Run them from the top of the project, on an otherwise idle machine."""
