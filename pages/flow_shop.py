from msched.ui.server.start_up import starting_up

with starting_up():
    from msched.ui.pages.problem import problem_page
    from msched.ui.tabs.problem_charts import convergence

problem_page("flow-shop", convergence, drawn=("ga-aggoune", "ga-lookahead", "mip"))
