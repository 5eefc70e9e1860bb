from msched.ui.waking import waking

with waking(with_charts=False):
    from msched.ui.home import home_page

home_page()
