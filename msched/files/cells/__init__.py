"""From a file's bytes to rows of text, however it was saved."""
