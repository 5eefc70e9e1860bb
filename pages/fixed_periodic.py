from msched.ui.waking import waking

with waking():
    from msched.ui.page import problem_page
    from msched.ui.particulars import period_fill

problem_page("fixed-periodic", period_fill)
