"""A sheet's rows as Excel shows them: merged cells filled in, and hidden lines left out."""

from collections.abc import Iterable, Iterator

from openpyxl.utils.cell import get_column_letter

from msched.files.cells.xlsx_layout import Formula, Layout, Merge
from msched.files.notes import Notes
from msched.files.spelling import headers
from msched.files.spelling.amounts import Uncalculated, is_value
from msched.model.text import listing, quoted

Record = tuple[int, list[str]]


class SheetView:
    def __init__(self, layout: Layout, awaits_calculation: bool, with_hidden: bool) -> None:
        """A workbook that `awaits_calculation` may hold 0 for every result that its writer did not know."""
        self._layout, self._awaits_calculation, self._with_hidden = layout, awaits_calculation, with_hidden
        self._merged: dict[int, tuple[str, int]] = {}
        """By column, a merged cell's text and its last row."""
        self._group_units: dict[int, str] = {}
        self._hidden_rows: list[int] = []
        self._hidden_columns: dict[int, str] = {}

    def records(self, stored: Iterable[Record]) -> Iterator[Record]:
        for number, cells in stored:
            self._mark_formulas(cells, self._layout.doubtful_formulas.get(number, []))
            if not any(cells):  # So a tall row, merged from two, stays one row.
                continue
            self._fill_merged(number, cells)
            if self._heads_groups(number, cells):
                continue
            if number in self._layout.hidden_rows:
                self._hidden_rows.append(number)
                if not self._with_hidden:
                    continue
            self._hide_columns(cells)
            yield number, cells

    @property
    def has_hidden(self) -> bool:
        return bool(self._hidden_rows or self._hidden_columns)

    def notes(self) -> Notes:
        notes, fate = Notes(), "taken in" if self._with_hidden else "left out"
        if rows := [str(number) for number in self._hidden_rows]:
            subject = f"Rows {listing(rows)} are" if len(rows) > 1 else f"Row {rows[0]} is"
            notes.caution(f"{subject} hidden or filtered, and {'were' if len(rows) > 1 else 'was'} {fate}.")
        if columns := [
            f"{get_column_letter(c)} ({quoted(text)})" for c, text in self._hidden_columns.items()
        ]:
            subject = f"Columns {listing(columns)} are" if len(columns) > 1 else f"Column {columns[0]} is"
            notes.caution(f"{subject} hidden, and {'were' if len(columns) > 1 else 'was'} {fate}.")
        return notes

    def _mark_formulas(self, cells: list[str], formulas: list[Formula]) -> None:
        """A row is emptied if it holds only formulas that were filled down past the list."""
        if not formulas:
            return
        for formula in formulas:
            cells += [""] * (formula.column - len(cells))
            cells[formula.column - 1] = ""
        unknown = [formula for formula in formulas if self._was_never_calculated(formula)]
        if not any(cells) and all('""' in formula.text for formula in unknown):
            return
        for formula in formulas:
            cells[formula.column - 1] = Uncalculated(f"={formula.text}") if formula in unknown else "0"

    def _was_never_calculated(self, formula: Formula) -> bool:
        if not formula.is_zero:
            return True
        return self._awaits_calculation and formula.column not in self._layout.calculated_columns

    def _fill_merged(self, number: int, cells: list[str]) -> None:
        for column, (text, last_row) in list(self._merged.items()):
            if number > last_row:
                del self._merged[column]
            else:
                cells += [""] * (column - len(cells))
                cells[column - 1] = text
        for column, unit in self._group_units.items():
            if column <= len(cells) and cells[column - 1]:
                cells[column - 1] += f" ({unit})"
        self._group_units = {}
        for merge in self._merges_with_text(number, cells):
            self._merged[merge.first_column] = (cells[merge.first_column - 1], merge.last_row)

    def _merges_with_text(self, number: int, cells: list[str]) -> list[Merge]:
        merges = self._layout.merges.get(number, [])
        return [m for m in merges if m.first_column <= len(cells) and cells[m.first_column - 1]]

    def _heads_groups(self, number: int, cells: list[str]) -> bool:
        """The top of a two-row header, such as "Times (min)" over Saw and Drill, passes its unit down."""
        merges = self._merges_with_text(number, cells)
        groups = [merge for merge in merges if merge.last_row == number]
        if not 0 < len(groups) < len(merges) == sum(map(bool, cells)) or any(map(is_value, cells)):
            return False
        for group in groups:
            if unit := headers.unit_of(cells[group.first_column - 1]):
                self._group_units |= dict.fromkeys(range(group.first_column, group.last_column + 1), unit)
        return True

    def _hide_columns(self, cells: list[str]) -> None:
        if not self._layout.hidden_columns:
            return
        for column, cell in enumerate(cells, 1):
            if cell and column in self._layout.hidden_columns:
                self._hidden_columns.setdefault(column, cell)
                cells[column - 1] = cell if self._with_hidden else ""
