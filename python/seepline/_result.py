"""What a command gives, as arrays."""
import csv
import html
import io
import json
import warnings
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._case import Path
from ._errors import Warning
from ._values import as_path

Array = NDArray[np.float64]
# Columns of users' names, which may look like numbers.
NAMES = {"species", "experiment", "parameter", "file", "unit"}


def as_column(name: str, cells: list[str]) -> NDArray[Any]:
    if name in ("date", "first_exceeded_date"):
        return np.array([cell or "NaT" for cell in cells], dtype="datetime64[ms]")
    if name not in NAMES:
        try:
            return np.array([cell or "nan" for cell in cells], dtype=np.float64)
        except ValueError:
            pass
    # The file guards text that a spreadsheet would run as a formula.
    return np.array([cell[1:] if cell[:2] in ("'=", "'+", "'-", "'@") else cell for cell in cells], dtype=np.str_)


def name_and_unit(header: str) -> tuple[str, str]:
    name, _, unit = header.rpartition(" [") if header.endswith("]") and " [" in header else (header, "", "]")
    return name, unit[:-1]


class Result:
    """The arrays are copies, in the case's units. Tables and the report are made when they are first asked for."""

    def __init__(self, outcome: _core.Outcome, has_grid: bool) -> None:
        self._outcome = outcome
        self._has_grid = has_grid

    @property
    def _solution(self) -> _core.Outcome:
        if not self._has_grid:
            raise AttributeError("a fit or a sweep has no single solution; see its tables")
        return self._outcome

    @cached_property
    def times(self) -> Array:
        return self._solution.times()

    @cached_property
    def depths(self) -> Array:
        return self._solution.depths()

    @cached_property
    def offsets(self) -> Array:
        """Empty unless the case is a section."""
        return self._solution.offsets()

    @cached_property
    def species(self) -> list[str]:
        """Empty if only water is computed."""
        return self._solution.species()

    @cached_property
    def concentration(self) -> Array:
        """By [time, depth, species]; in a section, by [time, depth, offset, species]."""
        return self._shaped(self._solution.concentration())

    @cached_property
    def flux_concentration(self) -> Array:
        """Likewise, what a sample of the passing water holds; NaN where none passes."""
        return self._shaped(self._solution.flux_concentration())

    def _shaped(self, values: Array) -> Array:
        across = [len(self.offsets)] if len(self.offsets) else []
        return values.reshape(len(self.times), len(self.depths), *across, len(self.species))

    @cached_property
    def _files(self) -> dict[str, str]:
        return self._outcome.files(False)

    def _rows(self) -> dict[str, Any]:
        return {name.removesuffix(".csv"): csv.reader(io.StringIO(text, newline="")) for name, text in self._files.items()
                if name.endswith(".csv")}

    @cached_property
    def tables(self) -> dict[str, dict[str, NDArray[Any]]]:
        """Each table that the command writes, as arrays by the names of its columns. An empty cell is NaN."""
        tables = {}
        for table, (header, *rows) in self._rows().items():
            names = [name_and_unit(one)[0] for one in header]
            tables[table] = {name: as_column(name, [row[i] for row in rows]) for i, name in enumerate(names)}
        return tables

    @cached_property
    def units(self) -> dict[str, dict[str, str]]:
        """Of the tables' columns."""
        return {table: dict(map(name_and_unit, next(rows))) for table, rows in self._rows().items()}

    @cached_property
    def summary(self) -> dict[str, Any]:
        """As in summary.json."""
        summary: dict[str, Any] = json.loads(self._files["summary.json"])
        del summary["files"]
        return summary

    @cached_property
    def report(self) -> str:
        """As in report.html."""
        return self._outcome.files(True)["report.html"]

    def save(self, folder: Path, *, report: bool = True) -> None:
        """Writes the files that the command does. Raises OSError if they cannot be written, or one of yours is in the way."""
        try:
            recovery = self._outcome.save(as_path(folder), report)
        except RuntimeError as error:
            raise OSError(str(error).replace("; -o names another folder", "")) from None
        if recovery:
            warnings.warn(recovery, Warning, stacklevel=2)

    def __repr__(self) -> str:
        return self._outcome.text().rstrip()

    def _repr_html_(self) -> str:
        """In a frame, so that the report's styles leave the notebook's alone."""
        return f'<iframe sandbox style="width: 100%; height: 42em; border: 0" srcdoc="{html.escape(self.report)}"></iframe>'
