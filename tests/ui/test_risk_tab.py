from tests.ui.driving import finish, open_page, upload, widget

LIST = b"Job,Machine,Time,Due\n*A*,Saw,10,10\nB,Mill,1,40\n"


def headline(app):
    return next(text.value for text in app.markdown if "Will it hold?" in text.value)


def test_the_answer_follows_the_list_and_the_slider():
    app = open_page("shop", time_limit="0.1", slow_time_limit="0.1", tab="risk", risk_spread="30")
    assert widget(app.slider, "How much run times vary").value == 30
    app = finish(upload(app, LIST))
    assert "It could go either way: at least one order was late in 4" in headline(app)
    assert any("Most at risk: \\*A\\* (4" in text.value for text in app.markdown)
    assert app.table[0].value["Order"].tolist() == ["\\*A\\*", "B"]
    assert any("takes 39 to 84 minutes" in caption.value for caption in app.caption)

    app = finish(widget(app.slider, "How much run times vary").set_value(0).run())
    assert "Yes, if every step takes its planned time" in headline(app)
    assert app.table[0].value["Chance late"].tolist() == ["0%", "0%"]
