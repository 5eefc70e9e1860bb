"""One machine on which both earliness and lateness cost (Oh and Lee 1991)."""
