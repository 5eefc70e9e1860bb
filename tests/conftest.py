from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("deep", settings.get_profile("seeded"), derandomize=False, max_examples=1500)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val):
    """A workbook's bytes hold the time at which it was made, and all workers must collect the same ids."""
    return "bytes" if isinstance(val, bytes) else None
