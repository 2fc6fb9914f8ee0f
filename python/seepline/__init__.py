"""Contaminant transport through layered soils, liners and columns. See docs/python.md."""
from ._case import Case, load
from ._commands import compare, exact, fit, seek, solve, sweep
from ._core import version as __version__
from ._errors import InputError, SolveError, Warning
from ._result import Result

__all__ = ["Case", "InputError", "Result", "SolveError", "Warning", "__version__", "compare", "exact", "fit",
           "load", "seek", "solve", "sweep"]

for _public in (Case, InputError, Result, SolveError, Warning):
    _public.__module__ = __name__
