from msched.ui.waking import waking

with waking(with_charts=False):
    from msched.ui.experiments import experiments_page

experiments_page()
