"""The lessons' explorers and rounds as a student meets them, without a browser."""

from pathlib import Path

import nbformat
from notebooks import notebook

from ecowidgets.course import _OWNERS, _ROUNDS
from ecowidgets.teaching.card import RoundView
from ecowidgets.ui.explorer import Explorer
from ecowidgets.ui.workbench import Workbench

LESSONS = sorted((Path(__file__).parents[1] / "lessons").glob("[0-9i]*.ipynb"))


def read(path):
    return nbformat.read(path, as_version=4)


class Shown(dict):
    """What each lesson displays. It is run when it is first asked for."""

    def __missing__(self, name):
        widgets = self.setdefault(name, [])
        with notebook() as shell:
            for cell in read(LESSONS[0].with_stem(name)).cells:
                if cell.cell_type == "code":
                    done = shell.run_cell(cell.source)
                    done.raise_error()
                    if isinstance(done.result, RoundView | Explorer | Workbench):
                        widgets.append(done.result)
        return widgets

    def round(self, name):
        """As it is when a student first comes to it."""
        [view] = [w for w in self[_OWNERS[name].id] if getattr(w, "_round", None) is _ROUNDS[name]]
        inner(view)._toolbar.receive({"type": "restore", "code": ""})
        view._card.receive({"type": "restore", "records": {}, "replace": True})
        return view


def inner(widget):
    while hasattr(widget, "_explorer"):
        widget = widget._explorer
    return widget


def work(outer, control, value, on_a_stop=True):
    """Move a control that is shown, or do to a workbench what its forms would."""
    if control == "type":
        assert outer._editor.widget in outer.children
        text = outer._editor.text
        for old, new in value.items():
            assert old in text
            text = text.replace(old, new)
        outer._editor.receive({"type": "apply", "text": text})
        assert not outer._editor.problem
    elif control == "choose":
        assert outer._editor.widget in outer.children
        outer._editor.receive({"type": "choose", "title": value})
    elif control == "press":
        outer._form.receive({"type": value})
        outer.wait()
    elif control in ("free", "residuals"):
        outer._form.receive({"type": "set", control: value})
    else:
        [field] = [each for each in inner(outer)._controls.fields if each["name"] == control]
        assert value in field.get("stops", [value]) or not on_a_stop
        assert not field["more"]
        outer.set(**{control: value})


def panel(widget, name=None):
    """By its name, or else the first."""
    widget = inner(widget)
    widget.wait()
    return widget._group.panels[name or next(iter(widget._group.panels))]


def filmed(explorer, name=None):
    """What a moving picture's painter is given."""
    return panel(explorer, name).film


def question(name):
    return next(q for q in _ROUNDS[name.rpartition("/")[0]].questions if q.id == name)
