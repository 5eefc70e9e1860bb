"""A shop at a later moment, and plans that stay close to the one that the floor is following."""
