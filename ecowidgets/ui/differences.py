"""How a pinned scene differs from the present one, in the words of the controls."""

import math
from contextlib import suppress
from typing import Any

from ecowidgets.core import ParameterError
from ecowidgets.core.typed import Typed
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.tabs import written
from ecowidgets.ui.zoom import VIEW


def differences(pinned: Scene, now: Scene) -> str:
    if type(pinned.model) is not type(now.model):
        typed = isinstance(pinned.model, Typed)
        return "the earlier equations" if typed else pinned.model.title.lower()
    # A start that nobody set only follows the parameters.
    derived = {f"{name}(0)" for name in pinned.start.keys() - {*pinned.initial, *now.initial}}
    # A lever says it in the student's words, so its parameters need not be listed too.
    for lever in pinned.exhibit.levers:
        if (was := lever.read(pinned.model)) != lever.read(now.model):
            with suppress(ParameterError):
                written_by = lever.write(now.model, was)
                derived |= {k for k, v in written_by.items() if _close(v, pinned.model.values[k])}
    values, told = now.values, []
    for name, value in pinned.values.items():
        if value != values[name] and name not in derived and name not in VIEW:
            control = pinned.controls[name]
            label = control.label if control.label == name else _uncapitalised(control.label)
            shown = _uncapitalised(control.choices[value]) if control.choices else written(value)
            told.append(f"{label} {shown}")
    return "; ".join(told) or "now move a control"


def _close(one: Any, other: Any) -> bool:
    both = isinstance(one, float) and isinstance(other, float)
    return math.isclose(one, other) if both else bool(one == other)


def _uncapitalised(words: str) -> str:
    return words[:1].lower() + words[1:]
