"""A planner's actions in the Replan and Promise tabs."""

from collections import namedtuple

from tests.ui.driving import choose, finish, open_page, press, state_of, type_in, upload, widget

Replanned = namedtuple("Replanned", "before carried plan news")

# By hand, the only plan with no order late: the saw cuts A from 0 to 2, B to 4 and C to 6, and the mill takes each
# of them for 2 h straight after.
LIST = b"""Job,Step,Machine,Time (h),Due
A,1,Saw,2,4
A,2,Mill,2,
B,1,Saw,2,6
B,2,Mill,2,
C,1,Saw,2,8
C,2,Mill,2,
"""


def shop_page(tab="replan", **query):
    return open_page("shop", tab=tab, time_limit="0.1", slow_time_limit="0.01", **query)


def empty_page(tab="replan", **query):
    return shop_page(tab, awaits_list=True, source="upload", **query)


def small_shop(at="3", tab="replan", content=LIST):
    app = finish(upload(empty_page(tab, calendar="none"), content))
    return type_in(app, "Time now", at)


def open_form(app, form):
    return widget(app.pills, "What did not").set_value(form).run()


def break_down(app, machine, duration):
    choose(open_form(app, "down"), "Machine", machine)
    return press(type_in(app, "Down for", duration), "Add the breakdown")


def type_order(app, machine, time):
    widget(app.multiselect, "Machines").set_value([machine])
    return type_in(app, "Run time", time)


def revision(app):
    """The page's plan, with the plan before it and the old order carried on."""
    workspace = state_of(finish(app)).workspace
    plans = workspace.held.result, workspace.present.carried.plan, workspace.plan.result
    return Replanned(*plans, workspace.present.news)


def ends(plan):
    return plan.scenario.job_ends(plan.blocks)
