"""Passing on the solver's warnings."""

import inspect
import os
import warnings

PACKAGE = os.path.dirname(__file__) + os.sep


class QapWarning(UserWarning):
    """Something in the input was guessed or left out, or may not mean what it says.

    A result has the same texts in its `warnings`.
    """


def warn(message: str) -> None:
    """Issues a warning at the line that called into the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, QapWarning, stacklevel=level)
