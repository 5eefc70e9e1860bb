"""Plans that the tests of work lists share."""

import msched
from msched.model.shifts import DAYS
from tests.support import ONE_SHIFT


def calendar(*hours, start="2027-01-04T06:00"):
    return {
        "start": start,
        "shifts": [{"days": DAYS[:5], "from": begins, "to": ends} for begins, ends in hours],
    }


def job(name, time, machine="Mill", **rest):
    return {"name": name, "steps": [{"times": {machine: time}}], **rest}


def planned(jobs, machines=({"name": "Mill"},), calendar=ONE_SHIFT, **rest):
    shop = msched.Shop(jobs=jobs, machines=machines, unit="h", calendar=calendar, **rest)
    return msched.solve(shop, "listed")


def crowded():
    """Two machines, a day of several pages, late orders, and more columns than a page has room for."""
    info = {
        "Part": "유압 매니폴드 블록",
        "Customer": "Northgate Agricultural Machinery",
        **{f"Field {number}": "value" for number in range(8)},
        "Remark": "Deburr all edges and check the thread. " * 9,
        "Quantity": "120",
    }
    jobs = [job(f"WO-27-{number}", 0.25, info=info, due=2) for number in range(100, 140)]
    return planned([*jobs, job("Last", 1, "Grinder")], [{"name": "Mill"}, {"name": "Grinder"}])
