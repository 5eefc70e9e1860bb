from msched.files.meaning.job_lists import read_job_list
from msched.files.options import ReadOptions
from msched.problems import families

SINGLE, DUE, FLOW, PARALLEL = "flexible-periodic", "due-dates", "flow-shop", "maintenance-window"


def read(content, problem=SINGLE, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_job_list(content, families()[problem].columns, ReadOptions(**options))


def pairs(reading):
    return {job["name"]: job.get("time", job.get("times")) for job in reading.jobs}
