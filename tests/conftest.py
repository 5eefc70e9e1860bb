import gc

import pytest
from hypothesis import HealthCheck, settings

# With the solvers and Streamlit loaded, each full collection takes longer than many a test.
gc.set_threshold(50_000, 20, 20)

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


@pytest.fixture(scope="session", autouse=True)
def no_packaged_components():
    """The pages use none, and each new AppTest would read all installed packages in search of them."""
    with pytest.MonkeyPatch.context() as patch:
        manager = "streamlit.components.v2.component_manager.BidiComponentManager"
        patch.setattr(f"{manager}.discover_and_register_components", lambda *_, **__: None)
        yield
