"""Checks on the names that an explorer is asked for."""

import re
import reprlib
from collections.abc import Iterable, Sequence

from ecowidgets.core import ParameterError
from ecowidgets.errors import UnknownNameError


def checked_name(name: object) -> str:
    if not (isinstance(name, str) and re.fullmatch(r"[\w-]{1,60}", name)):
        raise ParameterError(
            f"name must be up to 60 letters, digits and hyphens, but got {reprlib.repr(name)}."
        )
    return name


def check_names(names: Sequence[str] | None, kind: str, known: Iterable[str]) -> None:
    if names is None:
        return
    if not isinstance(names, list | tuple) or (kind == "panel" and not names):
        raise ParameterError(f"{kind}s must be a list of names from: {', '.join(known)}.")
    for name in names:
        if name not in list(known):
            raise UnknownNameError(name, f"a {kind} of this explorer", known)
