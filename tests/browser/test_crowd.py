from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

from benchmarks.visitors import arrive
from msched.problems import families
from tests.browser import driving


def test_ten_visitors_who_wake_a_server_together_all_get_their_plan():
    def errors(page):
        with arrive(address, page) as visitor:
            visitor.ask(patience=200)
            return visitor.errors

    slugs = [family.slug for family in families().values()]
    with driving.serve() as (address, _), ThreadPoolExecutor(10) as pool:
        assert list(pool.map(errors, islice(cycle(slugs), 10))) == [0] * 10
