"""What differs between the audition's sides, as a tooltip."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QCoreApplication

from app.editing.audition import Difference

_MOST_ROWS = 24


def with_differences(tip: str, differences: Sequence[Difference]) -> str:
    rows = [("", "A", "B"), *((one.parameter.full_label, *one.texts) for one in differences[:_MOST_ROWS])]
    cells = ("".join(f"<td style='padding-right: 12px'>{escape(cell)}</td>" for cell in row) for row in rows)
    table = f"<table style='white-space: pre'><tr>{'</tr><tr>'.join(cells)}</tr></table>" if differences else ""
    if (left := len(differences) - _MOST_ROWS) > 0:
        table += QCoreApplication.translate("Differences", "and {0} more").format(left)
    return f"<p>{escape(tip)}</p>{table}"
