"""A flow shop whose machines have fixed downtime (Lee and Jeong)."""
