"""Job lists, downtime lists and scenario files."""
