"""The frame of a picture that does not move."""

from collections.abc import Iterable
from html import escape


def picture(width: int, height: int, described: str, parts: Iterable[str], key: str) -> str:
    """`key` says how to read it."""
    return (
        f'<div class="ew-legend"><span class="ew-key ew-remark"><span>{escape(key)}</span></span>'
        f'</div><svg viewBox="0 0 {width} {height}" text-anchor="middle" font-size="13" role="img" '
        f'aria-label="{escape(described)}">{"".join(parts)}</svg>'
    )
