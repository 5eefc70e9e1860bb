"""Following a plan many times over, with run times that vary."""
