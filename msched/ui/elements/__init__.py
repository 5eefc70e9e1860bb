"""Widgets and displays that any page can use."""
