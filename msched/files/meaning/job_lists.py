"""Reading a job list from files as people save them: cells, tables, roles, lines, and then orders."""

from collections.abc import Sequence
from datetime import date

from msched.catalog.list_columns import ListColumns
from msched.files.cells.sheets import Sheet
from msched.files.columns.assignment import Columns
from msched.files.meaning import preparing
from msched.files.meaning.assembly import Assembly
from msched.files.meaning.reading import Preview, Reading, preview_of
from msched.files.meaning.sources import File, Source, open_sources
from msched.files.meaning.uses import assign_uses
from msched.files.options import ReadOptions
from msched.files.tables.table import Table


def read_job_list(content: bytes, shape: ListColumns, options: ReadOptions) -> Reading:
    return ListReader(shape, options).read([File("", content)])


def read_edited_list(table: Table, shape: ListColumns, options: ReadOptions) -> Reading:
    columns = Columns(table)
    for column, role in enumerate(table.known_roles or ()):
        columns.take(str(role), column)
    source = Source("", Sheet([]), "times", columns)
    return Assembly([source], source, shape, options).reading()


class ListReader:
    """Even after a refusal, it can show what it found."""

    def __init__(self, shape: ListColumns, options: ReadOptions) -> None:
        self._shape, self._options = shape, options
        self._sources: list[Source] = []
        self.dates: list[date] = []
        """The due and release dates, whether or not there is a calendar for them."""

    def read(self, files: Sequence[File]) -> Reading:
        self._sources = open_sources(files, self._shape, self._options)
        main = assign_uses(self._sources, self._shape, self._options)
        used = [source.columns for source in self._sources if source.use and source.columns]
        self.dates = sorted({day for columns in used for day in preparing.dates_in(columns, self._options)})
        return Assembly(self._sources, main, self._shape, self._options).reading()

    @property
    def previews(self) -> list[Preview]:
        """The table with the times comes first."""
        ranked = sorted(self._sources, key=lambda source: (source.use != "times", source.use is None))
        return [preview_of(source.name, source.use, source.columns) for source in ranked if source.columns]

    @property
    def sheet_names(self) -> list[str]:
        return [source.name for source in self._sources]

    @property
    def has_hidden(self) -> bool:
        return any(isinstance(s.sheet, Sheet) and s.sheet.has_hidden for s in self._sources if s.use)
