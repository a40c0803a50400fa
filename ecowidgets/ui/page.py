"""What the cells of one notebook share. It is kept with that notebook's IPython shell."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from IPython.core.getipython import get_ipython


@dataclass
class Page:
    lesson: str = ""  # whose workbook is open. Explorers made after it save their settings.
    shown_at_the_end: bool = False  # as by Voila, which shows nothing until the last cell has run
    # By the key of an explorer's settings: the `names` and `homes` that its cell once gave it.
    earlier: Mapping[str, Mapping[str, list[str]]] = field(default_factory=dict)


def page() -> Page:
    """Outside a notebook there is no page, and whatever is set on this one is forgotten."""
    shell = get_ipython()
    found: Page = shell.meta.setdefault("ecowidgets", Page()) if shell else Page()
    return found
