"""What goes wrong, or may have."""


class InputError(ValueError):
    """The case cannot be run as it is written."""


class SolveError(RuntimeError):
    """The case is well formed, but its solution could not be carried to the last output time."""


class Warning(UserWarning):
    """A value that is legal but suspicious, or a result that misses its tolerance."""
