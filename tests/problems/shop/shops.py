"""Small shops, written briefly."""

import msched
from msched.model.schedule import Block, StepBlock


def step(time=None, **keys):
    """On the machine M, unless `times` is given."""
    return {"times": {"M": time}} | keys


def job(name, *steps, **keys):
    return {"name": name, "steps": [each if isinstance(each, dict) else step(each) for each in steps]} | keys


def one_machine(*jobs, objective=None, now=0, calendar=None, **machine):
    dated = {"unit": "h", "calendar": calendar} if calendar else {}
    return msched.Shop(jobs=jobs, machines=[{"name": "M"} | machine], objective=objective, now=now, **dated)


def running(duration, max_time=None, **keys):
    return {"kind": "running", "duration": duration, "max_time": max_time} | keys


def clock(u, v, w, **keys):
    return {"kind": "clock", "earliest_start": u, "latest_finish": v, "duration": w} | keys


def once(u, v, w):
    return clock(u, v, w) | {"kind": "once"}


def shifts(begins, ends):
    return [{"days": ["Mon", "Tue", "Wed", "Thu", "Fri"], "from": begins, "to": ends}]


TWO_SHIFTS = {"start": "2027-01-04T06:00", "shifts": shifts("06:00", "22:00")}


def spans(result):
    """Such as "A 0-2", "setup A 2-3" and "stop 3-4"."""
    words = {"job": "", "setup": "setup ", "maintenance": "stop", "downtime": "down"}
    return [f"{words[b.kind]}{b.job or ''} {b.start:g}-{b.end:g}" for b in result.blocks]


def blocks(text, machine="M"):
    """The reverse of `spans`, for jobs of one step."""
    made = []
    for entry in text.split(", "):
        *words, span = entry.split()
        start, end = map(float, span.split("-"))
        if words[0] in ("stop", "down"):
            made.append(
                Block({"stop": "maintenance", "down": "downtime"}[words[0]], None, machine, start, end)
            )
        else:
            made.append(StepBlock("setup" if len(words) > 1 else "job", words[-1], machine, start, end, 1))
    return made
