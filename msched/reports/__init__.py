"""A plan's totals, labels and sentences, for the page, the command line and the exports alike."""
