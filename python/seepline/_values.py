"""Python's values as the text of a case, which the reader of case files then reads."""
import datetime
import decimal
import json
import math
import numbers
import os
from collections import Counter
from typing import Any

import numpy as np

from ._errors import InputError

# The reader's own limits. They are met here first, so that a value that holds itself ends too.
MOST_LEVELS = 32
MOST_VALUES = 200_000


def quoted(text: str) -> str:
    """JSON's escapes are YAML's too, but YAML has no surrogate pairs."""
    return json.dumps(text, ensure_ascii=False)


def as_path(path: object) -> bytes:
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise TypeError(f"a path is needed, and this is {type(path).__name__}")
    try:
        encoded = os.fsencode(path)
    except UnicodeEncodeError:
        encoded = b""
    if not encoded or b"\0" in encoded:
        raise InputError(f"{path!r} is not a path")
    return os.path.abspath(encoded)


class Writer:
    def __init__(self) -> None:
        self.count = 0

    def text(self, value: object, path: str) -> str:
        text = self._write(value, path, 0)
        try:
            text.encode()
        except UnicodeEncodeError:
            raise InputError(f"error: {path or 'the case'}: this holds text that is not valid Unicode") from None
        return text

    def _write(self, value: Any, path: str, level: int) -> str:
        self.count += 1
        if level > MOST_LEVELS or self.count > MOST_VALUES:
            raise refusal(path, f"this is over the limit of {MOST_LEVELS} levels or {MOST_VALUES} values",
                          "Keep a long table in a file, and look for a value that holds itself.")
        if (scalar := as_scalar(value, path)) is not None:
            return scalar
        # A pandas Series has items too, but one dimension.
        if callable(getattr(value, "items", None)) and not isinstance(value, type) and getattr(value, "ndim", 2) == 2:
            pairs = [(as_key(key, path), own) for key, own in [*index_columns(value), *value.items()]]
            if twice := [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]:
                raise refusal(path, f"{twice[0]!r} is given twice", "Rename one of them, or drop it.")
            if len(pairs) == 1 and hasattr(value, "reset_index"):
                raise refusal(path, "this DataFrame has only one column", "If the other is its index, give that a name.")
            return "{" + ", ".join(f"{quoted(key)}: {self._write(own, within(path, key), level + 1)}" for key, own in pairs) + "}"
        if isinstance(value, np.ndarray) and value.ndim == 0:
            return self._write(value[()], path, level + 1)
        if isinstance(value, (list, tuple, range)) or (hasattr(value, "__array__") and hasattr(value, "__iter__")
                                                       and not isinstance(value, type)):
            if hasattr(value, "units") or getattr(value, "unit", None) not in (None, "s", "ms", "us", "ns"):
                raise refusal(path, "this array has a unit, which would be lost", "Give its bare numbers, in the case's units.")
            # A pandas Series would widen these.
            items = np.asarray(value) if str(getattr(value, "dtype", "")) in ("float32", "float16") and hasattr(value, "iloc") else value
            return "[" + ", ".join(self._write(own, within(path, str(i)), level + 1) for i, own in enumerate(items, 1)) + "]"
        raise refusal(path, f"a value of the type {type(value).__name__} cannot be read",
                      "Give a number, text such as '2 m', a date, a list, an array or a dict.")


def as_scalar(value: Any, path: str) -> str | None:
    """None for anything but a single value. NaN and its like are missing values."""
    if isinstance(value, float):
        return "null" if math.isnan(value) else repr(float(value))
    if isinstance(value, str):
        return quoted(value)
    if value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType"):
        return "null"
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, np.timedelta64):
        if np.isnat(value):
            return "null"
        if np.datetime_data(value.dtype)[0] in ("Y", "M", "generic"):
            raise refusal(path, "this length of time has no fixed number of seconds", "Write it like '2 a'.")
        return quoted(f"{float(value / np.timedelta64(1, 's'))!r} s")
    if isinstance(value, (np.float32, np.float16)):  # as it is printed, so that 0.1 is 0.1
        return as_scalar(float(str(value)), path)
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        try:
            number = float(value)
        except (OverflowError, ValueError):
            raise refusal(path, "this number is out of range", "Check its exponent.") from None
        return str(value) if isinstance(value, (int, np.integer)) and abs(number) < 1e18 else as_scalar(number, path)
    if isinstance(value, np.datetime64):
        return "null" if np.isnat(value) else quoted(str(value.astype("datetime64[us]")).removesuffix(".000000").removesuffix("T00:00:00"))
    if isinstance(value, datetime.timedelta):
        return quoted(f"{value.total_seconds()!r} s")
    if isinstance(value, (datetime.date, datetime.time)):
        return quoted(value.isoformat().removesuffix("T00:00:00"))
    if isinstance(value, os.PathLike):
        return quoted(os.fsdecode(value))
    return None


def index_columns(table: Any) -> list[tuple[Any, Any]]:
    """Of a DataFrame whose index has names, or holds dates or spans of time."""
    if not hasattr(table, "reset_index"):
        return []
    levels = [table.index.get_level_values(i) for i in range(table.index.nlevels)]
    named = [(level.name or ("time" if level.dtype.kind in "mM" else None), level) for level in levels]
    return [(name, level) for name, level in named if name is not None and name not in table.columns]


def as_key(key: object, path: str) -> str:
    if isinstance(key, (str, numbers.Integral)) and not isinstance(key, bool):
        return str(key)
    raise refusal(path, f"a key must be text, and one is {type(key).__name__}", "Put it in quotes.")


def within(path: str, name: str) -> str:
    return f"{path}.{name}" if path else name


def refusal(path: str, cause: str, remedy: str) -> InputError:
    return InputError(f"error: {path[:200] or 'the case'}: {cause}\n      {remedy}")
