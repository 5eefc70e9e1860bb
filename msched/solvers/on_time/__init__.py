"""What the problems' `on-time` methods share."""
