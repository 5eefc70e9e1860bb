from msched.ui.waking import waking

with waking():
    from msched.ui.page import problem_page
    from msched.ui.particulars import job_costs

problem_page("due-dates", job_costs)
