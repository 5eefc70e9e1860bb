from msched.ui.waking import waking

with waking():
    from msched.ui.page import problem_page
    from msched.ui.particulars import model_sizes

problem_page("maintenance-window", model_sizes)
