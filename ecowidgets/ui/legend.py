"""A plot's title and legend. The browser shows an entry only if its name has no room in place."""

from collections.abc import Sequence
from html import escape

from ecowidgets.ui.drawing import Curve, Drawing, Region
from ecowidgets.ui.theme import MUTED

_DASHES = {"solid": "none", "dashed": "7 4", "dotted": "2 3", "dash_dotted": "7 3 2 3"}
_SHAPES = {
    "diamond": "M6 0l4 6-4 6-4-6z",
    "square": "M2 2h8v8h-8z",
    "triangle-up": "M6 1l5.5 9.5h-11z",
    "cross": "M4.5 1h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z",
}
_GHOST = (22, '<path d="M0 6H22" stroke="currentColor" stroke-width="3" opacity=".3"/>')


def heading(drawing: Drawing, curves: Sequence[Curve], pinned: bool, more: str) -> str:
    """`more` is HTML, for the end of the legend."""
    swatches: dict[str, tuple[int, str]] = {}
    shapes: list[Curve | Region] = [*curves, *drawing.regions]
    for shape in sorted(shapes, key=_rank):
        if shape.label and shape.x.size and shape.label not in swatches:
            swatches[shape.label] = _swatch(shape)
    entries = "".join(_entry(label, *swatch, in_place=True) for label, swatch in swatches.items())
    if pinned:
        entries += _entry("Pinned", *_GHOST, in_place=False)
    if drawing.remark:
        entries += f'<span class="ew-key ew-remark"><span>{escape(drawing.remark)}</span></span>'
    names = " ".join(filter(None, (drawing.sets, drawing.sets_y)))
    sets = f' data-sets="{escape(names)}"' if names else ""
    return (
        f'<div class="ew-title"{sets}>{escape(drawing.title)}</div>'
        f'<div class="ew-legend">{entries}{more}</div>'
    )


def _entry(label: str, width: int, swatch: str, in_place: bool) -> str:
    kind = f' ew-in-place ew-screen-only" data-label="{escape(label)}' * in_place
    return (
        f'<span class="ew-key{kind}"><svg width="{width}" height="12" aria-hidden="true">{swatch}'
        f"</svg><span>{escape(label)}</span></span>"
    )


def _rank(shape: Curve | Region) -> int:
    """Species first, and guides last."""
    if isinstance(shape, Region):
        return 1
    return 2 if shape.guide else int(shape.dots or bool(shape.about))


def _swatch(shape: Curve | Region) -> tuple[int, str]:
    # A line that stands for several species takes none of their colours.
    colour = MUTED if shape.about and isinstance(shape, Curve) else shape.colour
    fill = f'style="fill:{colour}"'
    if isinstance(shape, Region):
        paint = f"fill:{colour};fill-opacity:{shape.opacity}" + f";stroke:{colour}" * shape.envelope
        return 14, f'<rect x=".5" y=".5" width="13" height="11" rx="2" style="{paint}"/>'
    if not shape.dots:
        return 22, (
            f'<path d="M0 6H22" style="stroke:{colour}" stroke-width="{shape.width}" '
            f'stroke-dasharray="{_DASHES[shape.dash]}"/>'
        )
    if shape.marker in _SHAPES:
        return 12, f'<path d="{_SHAPES[shape.marker]}" {fill}/>'
    if shape.marker == "ring":
        fill = f'style="fill:none;stroke:{colour};stroke-width:1.5"'
    return 12, f'<circle cx="6" cy="6" r="{min(5.5, 0.55 * shape.size**0.5):.1f}" {fill}/>'
