"""All that a visitor has entered on one page, its plan, and the commands that change them."""
