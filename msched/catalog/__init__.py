"""What a problem declares: its methods, settings, list columns and paper."""
