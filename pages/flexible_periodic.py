from msched.ui.waking import waking

with waking():
    from msched.ui.page import problem_page

problem_page("flexible-periodic")
