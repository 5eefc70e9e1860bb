"""Keeping visitors' text out of the server's log."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_users_text() -> Iterator[None]:
    """Streamlit logs what reaches it, and a message could quote an upload. The stack alone is safe."""
    try:
        yield
    except Exception as error:
        raise RuntimeError(f"Unexpected {type(error).__name__}").with_traceback(error.__traceback__) from None
