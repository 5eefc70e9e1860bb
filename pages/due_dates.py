from msched.ui.server.start_up import starting_up

with starting_up():
    from msched.ui.pages.problem import problem_page
    from msched.ui.tabs.problem_charts import job_costs

problem_page("due-dates", job_costs)
