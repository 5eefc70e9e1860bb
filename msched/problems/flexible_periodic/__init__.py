"""One machine with recurring stops that may move inside a window (Lee and Lee 2008)."""
