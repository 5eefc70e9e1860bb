"""Where a visitor enters jobs, settings and a calendar."""
