"""The Replan tab, and the parts of it that the Promise tab shares."""
