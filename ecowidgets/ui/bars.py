"""The toolbar above an explorer and the status line below it."""

import traitlets

from ecowidgets.ui.bridge import STATIC, Component, Editor, joined, script

_PARTS = ("store", "figure", "link", "picking", "keeping", "projector", "toolbar")


class Toolbar(Editor):
    """Scenario, Pin, Reset, Share and Download.

    It also reads the page's link, and reports a pointer on a plot as an edit.
    """

    _esm = script(*(STATIC / f"{part}.js" for part in _PARTS))
    _css = joined(STATIC / "common.css", STATIC / "explorer.css", STATIC / "moving.css")

    name = traitlets.Unicode().tag(sync=True)
    scenarios = traitlets.List[str]().tag(sync=True)
    scenario = traitlets.Unicode().tag(sync=True)
    pinned = traitlets.Unicode().tag(sync=True)  # how the pinned scene differs, if there is one
    kept = traitlets.Dict().tag(sync=True)  # what the browser should store, in a lesson


class Status(Component):
    """The sentence, the progress of background work, and any notice."""

    _esm = script(STATIC / "status.js")

    sentence = traitlets.Unicode().tag(sync=True)
    notice = traitlets.Unicode().tag(sync=True)
    progress = traitlets.Float(1.0).tag(sync=True)
