from msched.ui.server.start_up import starting_up

with starting_up(with_charts=False):
    from msched.ui.pages.experiments import experiments_page

experiments_page()
