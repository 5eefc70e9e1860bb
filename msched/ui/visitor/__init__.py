"""One visitor's state: what they entered, their links and their work in progress."""
