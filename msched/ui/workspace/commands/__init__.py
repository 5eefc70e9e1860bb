"""What a visitor can do. With its further arguments filled in, each function is a command for `apply`."""
