"""A shop in the middle of its week, written out so that every figure can be worked out by hand."""

import msched

WEEKDAYS = {"days": ["Mon", "Tue", "Wed", "Thu", "Fri"], "from": "08:00", "to": "16:00"}
CALENDAR = {"start": "2027-01-04T08:00", "shifts": [WEEKDAYS]}


def begun(machine, start, end, time=None, **keys):
    actual = {"machine": machine, "start": start, "end": end}
    return {"times": {machine: time or end - start}, "actual": actual, **keys}


def midweek(**keys):
    """Wednesday noon. The mill is down until 22 in the middle of B, and the saw is being serviced until 21."""
    service = {"kind": "running", "duration": 2, "max_time": 30}
    data = {
        "unit": "h",
        "calendar": CALENDAR,
        "now": 20,
        "machines": [
            {"name": "Saw", "downtime": [[6, 7]], "maintenance": service | {"last": 21}},
            {
                "name": "Mill",
                "family": "Steel",
                "downtime": [[19, 22]],
                "maintenance": service | {"last": 3.5, "used_time": 14.25, "max_jobs": 9, "used_jobs": 3},
            },
        ],
        "jobs": [
            {"name": "A", "due": 8, "steps": [begun("Saw", 0, 4), begun("Mill", 4, 10)]},
            {"name": "Off", "weight": 0, "steps": [begun("Mill", 9, 12)]},
            {"name": "B", "due": 30, "steps": [begun("Saw", 8, 12), begun("Mill", 16, 24, time=5)]},
            {"name": "C", "due": 26, "steps": [begun("Saw", 12, 16), {"times": {"Mill": 4}}]},
            {"name": "D", "due": 30, "release": 20, "steps": [{"times": {"Saw": 6}, "not_before": 28}]},
        ],
    }
    return msched.Shop(**data | keys)


def midweek_plan(**keys):
    """C runs from 24 to 28, and D from 28 to 34."""
    return msched.solve(midweek(**keys), "edd")
