import subprocess
import sys
import threading

import pytest

from msched.solvers.crew import Crew

AFTER_THE_MAIN_THREAD = """
import threading
from msched.solvers.crew import Crew

def work():
    threading.main_thread().join()
    with Crew(2) as crew:
        print(crew.run([int, str]))

threading.Thread(target=work).start()
"""


def test_jobs_run_side_by_side():
    barrier = threading.Barrier(3, timeout=30)
    with Crew(3) as crew:
        assert sorted(crew.run([barrier.wait] * 3)) == [0, 1, 2]


@pytest.mark.parametrize("size", [1, 2])
def test_a_jobs_error_reaches_the_caller(size):
    with Crew(size) as crew, pytest.raises(ZeroDivisionError):
        crew.run([int, lambda: 1 / 0])


def test_a_run_goes_on_after_the_main_thread_has_ended():
    command = [sys.executable, "-c", AFTER_THE_MAIN_THREAD]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "[0, '']\n"
