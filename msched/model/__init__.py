"""What a scenario and a plan are, and the rules that any of them must keep."""
