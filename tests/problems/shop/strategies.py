"""Tiny shops that mix every rule, with zeros and decimals."""

from hypothesis import strategies as st

import msched

FAMILIES = st.sampled_from([None, "A", "B"])
OBJECTIVES = st.sampled_from(["lateness", "late-jobs", "makespan", "flow-time"])
SHORT_DAYS = {
    "start": "2027-01-08T07:00",
    "closed": ["2027-01-12"],
    "shifts": [{"days": ["Mon", "Tue", "Wed", "Thu", "Fri"], "from": "06:00", "to": "12:00"}],
}
OWN_SHIFTS = [
    [{"days": ["Mon", "Tue", "Wed", "Thu", "Fri"], "from": "08:00", "to": "14:00"}],
    [
        {"days": ["Mon", "Wed", "Fri"], "from": "05:00", "to": "11:00"},
        {"days": ["Thu"], "from": "10:00", "to": "12:00"},
    ],
]


def _sometimes(draw, strategy, share=3):
    return draw(strategy) if draw(st.integers(1, share)) == share else None


def _without_none(entries):
    return {key: value for key, value in entries.items() if value is not None}


def _service(draw, time, resumable, longest, with_shifts):
    kind, duration = draw(st.sampled_from(["once", "clock", "running"])), draw(st.integers(0, 3))
    if kind == "once":
        opens = draw(st.integers(0, 8))
        closes = opens + duration + draw(st.integers(0, 4)) + 12 * with_shifts
        return {
            "kind": kind,
            "duration": time(duration),
            "earliest_start": time(opens),
            "latest_finish": time(closes),
        }
    rule = {"kind": kind, "duration": time(duration), "last": time(draw(st.integers(-9, 3)))}
    if most_jobs := _sometimes(draw, st.integers(1, 2)):
        rule |= {"max_jobs": most_jobs, "used_jobs": draw(st.integers(0, 3))}
    room = draw(st.integers(2 if resumable else longest, longest + 2))
    if kind == "clock":
        return rule | {
            "earliest_start": time(draw(st.integers(0, room))),
            "latest_finish": time(room + duration),
        }
    if not most_jobs or draw(st.booleans()):
        rule |= {
            "max_time": time(room - (0 if resumable else longest - 3)),
            "used_time": time(draw(st.integers(0, 6))),
        }
    return rule


def _machine(draw, name, time, longest, has_calendar):
    resumable = draw(st.booleans())
    shifts = _sometimes(draw, st.sampled_from(OWN_SHIFTS), 2) if has_calendar else None
    spans = draw(st.lists(st.tuples(st.integers(0, 12), st.integers(0, 3)), max_size=2))
    changeovers = draw(st.dictionaries(st.tuples(FAMILIES, FAMILIES), st.integers(0, 2), max_size=2))
    machine = {
        "name": name,
        "resumable": resumable,
        "family": draw(FAMILIES),
        "shifts": shifts,
        "downtime": [[time(start), time(start + (length or bool(shifts)))] for start, length in spans],
        "changeovers": [{"from": a, "to": b, "time": time(length)} for (a, b), length in changeovers.items()],
        "maintenance": _service(draw, time, resumable, longest, bool(shifts))
        if draw(st.integers(0, 4))
        else None,
    }
    return _without_none(machine)


def _job(draw, name, time, machines, count):
    steps = [
        {
            "times": draw(
                st.dictionaries(
                    st.sampled_from(machines), st.sampled_from([1, 2, 3, 3, 0]).map(time), min_size=1
                )
            ),
            "setup": time(draw(st.integers(0, 2))),
            "wait": time(_sometimes(draw, st.integers(1, 2)) or 0),
            "family": _sometimes(draw, FAMILIES),
        }
        for _ in range(count)
    ]
    if all(steps[-1]["times"].values()) and (wished := _sometimes(draw, st.integers(1, 9), 6)):
        steps[-1]["not_before"] = time(wished)
    if span := _sometimes(draw, st.tuples(st.integers(0, 3), st.integers(0, 3)), 6):
        steps[0]["actual"] = {"machine": machines[0], "start": time(span[0]), "end": time(sum(span))}
    due = draw(st.none() | st.integers(-2, 12).map(time) | st.integers(3, 8).map(time))
    job = {
        "name": name,
        "release": time(_sometimes(draw, st.integers(1, 6)) or 0),
        "due": due,
        "steps": steps,
    }
    return job | {"weight": draw(st.sampled_from([1, 1, 2, 5, 0.3, 0])), "family": draw(FAMILIES)}


@st.composite
def scenarios(draw, longest=5):
    """With `longest` under 5, a step may fit between two stops only when its set-up is short."""
    step = draw(st.sampled_from([1, 0.1, 0.25, 1 / 60, 1000, None]))

    def time(count):
        return count * (step or 1)

    names = ["M1", "M2"][: draw(st.integers(1, 2))]
    routes = draw(st.sampled_from([[1], [2], [1, 1], [2, 1], [1, 1, 1], [2, 2], [3, 1], [1, 2, 1]]))
    data = {
        "problem": "shop",
        "objective": draw(OBJECTIVES),
        "then": draw(OBJECTIVES),
        "now": time(_sometimes(draw, st.integers(1, 5)) or 0),
        "machines": [_machine(draw, name, time, longest, step is None) for name in names],
        "jobs": [_job(draw, f"J{number}", time, names, count) for number, count in enumerate(routes, 1)],
    }
    return data | ({"unit": "h", "calendar": SHORT_DAYS} if step is None else {})


def shops():
    return scenarios().map(msched.from_dict)
