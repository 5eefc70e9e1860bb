"""Plans as files for people: CSV, workbooks and reports."""
