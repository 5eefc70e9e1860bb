"""The tabs of a problem page. Only the open one is computed."""

from msched.ui.tabs.about import about_tab
from msched.ui.tabs.baselines import baselines_tab
from msched.ui.tabs.own_order import own_order_tab
from msched.ui.tabs.plan import plan_tab
from msched.ui.tabs.schedule import schedule_tab
from msched.ui.tabs.what_if import what_if_tab

FURTHER = {
    "what-if": what_if_tab,
    "baselines": baselines_tab,
    "own-order": own_order_tab,
    "schedule": schedule_tab,
    "about": about_tab,
}

__all__ = ["FURTHER", "plan_tab"]
