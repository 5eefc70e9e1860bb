"""The pages, and what frames them."""
