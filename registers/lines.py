"""Take the cells of a table's rows as a person reads them: struck out, merged, or "as above"."""

from collections.abc import Collection

from formats.cells import Covered, Row, Struck, Styled
from language import Message
from registers.cells import as_text, is_ditto
from registers.remarks import Place, Remark
from registers.tables import HeadedTable, joined


class LineReader:
    """This reads one table's rows in order, and adds to `notes` what it leaves out."""

    def __init__(
        self,
        table: HeadedTable,
        notes: list[Remark],
        *,
        merging: Collection[str] = (),
        with_dittos: Collection[str] = (),
    ) -> None:
        """A cell that is merged sideways counts only in the columns of `merging`."""
        self._positions, self._hidden = table.positions.items(), table.sheet.hidden_rows
        self._notes, self._merging, self._with_dittos = notes, merging, with_dittos
        self.above: dict[str, object] = {}

    def cells(self, place: Place, row: Row) -> dict[str, object] | None:
        """Return the row's filled cells by their keys, or None if the row is struck through."""
        cells = {key: row[at] for key, at in self._positions if at < len(row)}
        if any(isinstance(cell, Styled) for cell in cells.values()):
            if _is_struck_out(cells):
                text = joined([cell.value for cell in row if isinstance(cell, Struck)])
                message = Message("“{text}” is struck through, so it is left out.", text=text)
                self._notes.append(place.remark(None, "struck_row", message))
                self.above = self._filled({k: getattr(c, "value", c) for k, c in cells.items()})
                return None
            cells = {key: self._standing(place, key, cell) for key, cell in cells.items()}
        if place.row in self._hidden:
            message = Message("This row is hidden, and is read like any other.")
            self._notes.append(place.remark(None, "hidden_row", message))
        return self._filled(cells)

    def _filled(self, cells: dict[str, object]) -> dict[str, object]:
        filled = {}
        for key, cell in cells.items():
            if text := as_text(cell):
                if not (self.above and key in self._with_dittos and is_ditto(text)):
                    filled[key] = cell
                elif key in self.above:
                    filled[key] = self.above[key]
        return filled

    def _standing(self, place: Place, key: str, cell: object) -> object:
        if isinstance(cell, Covered):
            return self._standing(place, key, cell.value) if key in self._merging else None
        if not isinstance(cell, Struck):
            return cell
        if as_text(cell.value):
            message = Message("What is struck through in this cell is left out.")
            self._notes.append(place.remark(key, "struck_cell", message))
        return cell.standing


def overflow(table: HeadedTable, place: Place, row: Row) -> list[Remark]:
    """In CSV, a stray delimiter has moved every cell after it."""
    if place.sheet is None and any(map(as_text, row[table.heading_cells :])):
        message = Message("This row has more cells than headings. Put its text in quotation marks.")
        return [place.remark(None, "bad_row", message)]
    return []


def _is_struck_out(cells: dict[str, object]) -> bool:
    """People often leave a row's number, or a later remark, standing."""
    struck = {key for key, cell in cells.items() if isinstance(cell, Struck) and not as_text(cell)}
    standing = sum(bool(as_text(cell)) for cell in cells.values())
    return len(struck) > standing or {"title", "type"} <= struck
