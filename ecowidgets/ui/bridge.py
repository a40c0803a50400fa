"""The base of our own browser components, and the care of widgets' lifetimes."""

import hashlib
import re
import uuid
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets

Message = Mapping[str, Any]
Edit = Callable[[Mapping[str, Any], bool], None]

STATIC = Path(__file__).parent / "static"
_IMPORT = re.compile(r'(?m)^import (\{[^;]*?\}) from "(\.\.?/[^"]+\.mjs)";')
_EXPORT = re.compile(r"(?m)^export ((?:const|function|class) (\w+))")
_REGISTRY = "globalThis.ecowidgetsModules"


@cache
def joined(*paths: Path) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


@cache
def module(path: Path) -> str:
    """A component's ES module, with no build step.

    A widget's code reaches the browser as text, and has no address from which to import its
    neighbours. So they go before it, each in a scope of its own that runs once on a page. (Imports
    from data: addresses are too slow: anywidget gives a component only two seconds to load.)
    """
    code, needed = _linked(path)
    return "\n".join([f"{_REGISTRY} ??= {{}};", *needed.values(), code])


@cache
def _linked(path: Path) -> tuple[str, dict[str, str]]:
    """A file's code, and by name the scopes that it needs, in an order in which they can run."""
    needed: dict[str, str] = {}

    def imported(found: re.Match[str]) -> str:
        code, below = _linked((path.parent / found[2]).resolve())
        # By its content, because kernels of different versions may share one JupyterLab page.
        name = f"{_REGISTRY}._{hashlib.sha256(code.encode()).hexdigest()[:12]}"
        exports = ", ".join(each for _, each in _EXPORT.findall(code))
        body = _EXPORT.sub(r"\1", code)
        needed.update(
            below | {name: f"{name} ??= (() => {{\n{body}\nreturn {{ {exports} }};\n}})();"}
        )
        return f"const {found[1].replace(' as ', ': ')} = {name};"

    return _IMPORT.sub(imported, path.read_text(encoding="utf-8")), needed


def script(*paths: Path) -> str:
    """For the .js files, which share one scope. They may import modules too."""
    return "\n".join(map(module, (STATIC / "common.js", *paths)))


class Component(anywidget.AnyWidget):  # type: ignore[misc]
    """State goes to the browser in traits; what the user does comes back as messages."""

    _own_id = traitlets.Unicode().tag(sync=True)  # for recovery.mjs

    def __init__(self, **handlers: Callable[[Message], None]) -> None:
        own_id = uuid.uuid4().hex
        super().__init__(model_id=own_id, _own_id=own_id)
        self._handlers = handlers
        self.on_msg(lambda _widget, message, _buffers: self.receive(message))

    def receive(self, message: Message) -> None:
        if handler := self._handlers.get(message.get("type", "")):
            handler(message)

    def close(self) -> None:
        if self.comm is not None:
            self.layout.close()
        super().close()


class Editor(Component):
    """A component that changes values. The browser sends one edit at a time and merges the rest
    until this one is acknowledged, so a slow redraw skips ahead to the latest value."""

    def __init__(self, edit: Edit, **handlers: Callable[[Message], None]) -> None:
        def apply(message: Message) -> None:
            try:
                edit(message["changes"], bool(message.get("dragging")))
            finally:
                self.send({"type": "edited"})

        super().__init__(edit=apply, **handlers)


class Frame(ipywidgets.VBox):  # type: ignore[misc]
    """A box whose description is kept whole, for wherever a notebook is read without running."""

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return super()._repr_mimebundle_(**options) | {"text/plain": repr(self)}


def styled(widget: Any, *classes: str) -> Any:
    for name in classes:
        widget.add_class(name)
    return widget


def close_all(widget: Any) -> None:
    """Close the widgets that a widget refers to: ipywidgets frees none of them by itself."""

    def close(value: object) -> None:
        if isinstance(value, ipywidgets.Widget) and value.comm is not None:
            close_all(value)
            value.close()
        elif isinstance(value, dict | list | tuple):
            for item in value.values() if isinstance(value, dict) else value:
                close(item)

    for name in widget.keys:
        close(getattr(widget, name))
