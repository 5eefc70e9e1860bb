import json
from datetime import datetime

from tests.replanned import midweek
from tests.ui.driving import finish, open_page, planned, widget


def test_the_sidebar_keeps_the_present_on_its_date_or_says_why_not():
    app = open_page("shop")
    app.sidebar.file_uploader[0].upload("plan.json", json.dumps(midweek().to_dict()).encode()).run()

    def present():
        shop = planned(finish(app), "shop")
        return shop.now, shop.clock().start_at(shop.now), " ".join(each.value for each in app.warning)

    widget(app.selectbox, "Shifts").set_value("two").run()
    assert present() == (36, datetime(2027, 1, 6, 12), "")
    widget(app.multiselect, "Closed days").set_value(["2027-01-05"]).run()
    assert present()[:2] == (20, datetime(2027, 1, 6, 12))
    assert "leave out some that were worked before Wed 6 Jan 12:00" in present()[2]
    widget(app.segmented_control, "Times are in").set_value("min").run()
    assert "now have other dates" in present()[2]
