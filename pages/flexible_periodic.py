from msched.ui.page import problem_page

problem_page("flexible-periodic")
