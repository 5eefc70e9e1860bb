from msched.ui.waking import waking

with waking():
    from msched.ui.page import problem_page
    from msched.ui.particulars import convergence

problem_page("flow-shop", convergence)
