"""The stated limits on input."""

from msched.model.errors import InputError

MAX_JOBS = 10_000
MAX_MACHINES = 50
MAX_PAIRS = 50_000
MAX_FILE_BYTES = 10 * 2**20
MAX_UNPACKED_BYTES = 100 * 2**20
MAX_NUMBER = 1e15


class LimitError(InputError):
    """Input past one of the stated limits."""


def check_size(jobs: int, machines: int = 1) -> None:
    if jobs > MAX_JOBS:
        raise LimitError(f"The list has {jobs:,} jobs; the limit is {MAX_JOBS:,} jobs. Split the list.")
    if machines > MAX_MACHINES:
        raise LimitError(f"There are {machines:,} machines; the limit is {MAX_MACHINES} machines.")
    if jobs * machines > MAX_PAIRS:
        raise LimitError(
            f"{jobs:,} jobs on {machines} machines make {jobs * machines:,} job-machine pairs; "
            f"the limit is {MAX_PAIRS:,}. Split the list."
        )


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError("The file is larger than the limit of 10 MB. Save only the job list.")
