"""A visitor's work as one document, which the browser keeps and a file holds."""
