"""From rows of text to a table: its header, which way it runs, and the clutter around it."""
