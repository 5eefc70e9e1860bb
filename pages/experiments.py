from msched.ui.experiments import experiments_page

experiments_page()
