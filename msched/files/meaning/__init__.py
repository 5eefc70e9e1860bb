"""From rows of text to jobs and downtime: the table, its columns and its values."""
