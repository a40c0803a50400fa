"""The clock that moves an explorer's pictures and cursors together, in the browser."""
