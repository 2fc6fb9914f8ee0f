"""A case, from a file or from a dict."""
from __future__ import annotations

import os
import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

from . import _core
from ._errors import InputError, Warning
from ._values import Writer, as_path

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


class Recipe(NamedTuple):
    """What another process needs to make the same case."""
    path: bytes  # of the file, or of the folder that the text's tables are in
    text: str | None
    position: int  # among the file's cases
    changes: dict[str, str]


class Case:
    """A case that has been read and checked. It never changes; `set` gives another."""

    __slots__ = ("_file", "_recipe")
    _file: _core.CaseFile
    _recipe: Recipe

    def __init__(self, keys: Mapping[str, Any]) -> None:
        """From the keys of a case file. Wherever a list goes, so does an array. Files are found in the working folder."""
        if not isinstance(keys, Mapping):
            raise InputError(f"a case is made from a dict, and this is {type(keys).__name__}; seepline.load reads a file")
        text = Writer().text(keys, "")
        self._recipe = Recipe(as_path("."), text, 0, {})
        self._file = _core.CaseFile.from_text(text, self._recipe.path)
        warn_of(self._file, {})

    def set(self, values: Mapping[str, Any]) -> Case:
        """A new case with other values at these paths, as in `{"layers.clay.thickness": "6 m"}`."""
        if not isinstance(values, Mapping) or not all(isinstance(path, str) and "=" not in path and path.isprintable() for path in values):
            raise InputError("set takes a dict of paths and their values, as in {'layers.clay.thickness': '6 m'}")
        writer = Writer()
        changes = {path: writer.text(value, path) for path, value in values.items()}
        file = self._file.changed(as_overrides(changes))
        warn_of(file, self._file.warnings)
        earlier = {path: text for path, text in self._recipe.changes.items() if path not in changes}
        return made_of(file, self._recipe._replace(changes=earlier | changes))

    @property
    def title(self) -> str:
        return self._file.title

    def __repr__(self) -> str:
        return f"<seepline.Case {self.title!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return rebuilt, (self._recipe,)


def made_of(file: _core.CaseFile, recipe: Recipe) -> Case:
    case = Case.__new__(Case)
    case._file, case._recipe = file, recipe
    return case


def rebuilt(recipe: Recipe) -> Case:
    path, text, position, changes = recipe
    file = _core.CaseFile.all_in(path)[position] if text is None else _core.CaseFile.from_text(text, path)
    return made_of(file.changed(as_overrides(changes)), recipe)


def as_overrides(changes: dict[str, str]) -> list[str]:
    return [f"{path}={text}" for path, text in changes.items()]


def warn_of(file: _core.CaseFile, known: dict[str, str]) -> None:
    for brief, whole in file.warnings.items():
        if brief not in known:
            warnings.warn(whole.rstrip(), Warning, stacklevel=3)


def load(path: Path, number: int | None = None) -> Case:
    """Reads a case file, the folder of a HYDRUS-1D project or a CXTFIT file. `number`, from 1, picks one of the last's several cases."""
    place = as_path(path)
    files = _core.CaseFile.all_in(place)
    if number is None and len(files) == 1:
        number = 1
    if not isinstance(number, int) or not 1 <= number <= len(files):
        raise InputError(f"{os.fsdecode(place)}: give the number of a case, from 1 to {len(files)}")
    warn_of(files[number - 1], {})
    return made_of(files[number - 1], Recipe(place, None, number - 1, {}))
