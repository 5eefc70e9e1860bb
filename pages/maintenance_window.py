from msched.ui.server.start_up import starting_up

with starting_up():
    from msched.ui.pages.problem import problem_page
    from msched.ui.tabs.problem_charts import model_sizes

problem_page("maintenance-window", model_sizes)
