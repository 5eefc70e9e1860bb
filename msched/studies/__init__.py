"""Running methods: once, side by side, over a sweep or over an experiment."""
