"""The search for shops whose open work is one queue at one machine."""
