"""What a server that visitors share needs from the libraries under it."""

import importlib

from starlette.formparsers import MultiPartParser

from msched.core.limits import MAX_FILE_BYTES


def keep_uploads_in_memory() -> None:
    """The web server would pass an upload of over 1 MB through a temporary file."""
    MultiPartParser.spool_max_size = 2 * MAX_FILE_BYTES


def await_pandas() -> None:
    """Call before making a chart: Plotly uses pandas even while another visitor's thread is importing it.

    Importing it with the page would hold up the sidebar, which the browser can draw meanwhile.
    """
    importlib.import_module("pandas")
