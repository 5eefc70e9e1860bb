from msched.ui.server.start_up import starting_up

with starting_up():
    from msched.ui.pages.shop import shop_page

shop_page()
