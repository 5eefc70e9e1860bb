from msched.ui.server.start_up import starting_up

with starting_up():
    from msched.ui.pages.problem import problem_page

problem_page("shop")
