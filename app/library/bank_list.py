"""A bank of programs as a list to print."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from app.library.programs import Program, slots_of
from app.library.summary import program_lines
from models.instruments.instrument import Instrument


class BankList(NamedTuple):
    title: str
    note: str
    # The headings come first.
    rows: list[list[str]]

    def text(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self.rows, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in self.rows)
        return "\n".join([self.title, self.note, "", *lines, ""])

    def html(self) -> str:
        """With only numbers and names, the two halves stand side by side, so that they fit on one page."""
        headings, *rows = self.rows
        if len(headings) == 2:
            half = len(rows) // 2
            headings, rows = headings * 2, [left + right for left, right in zip(rows[:half], rows[half:], strict=True)]
        widths = [' width="44%"' if len(self.rows[0]) == 2 and column % 2 else "" for column in range(len(headings))]
        head = "".join(
            f'<th align="left"{wide}>{escape(text)}</th>' for text, wide in zip(headings, widths, strict=True)
        )
        body = "".join(f"<tr>{''.join(f'<td>{escape(text)}</td>' for text in row)}</tr>" for row in rows)
        return (
            f"<h2>{escape(self.title)}</h2><p>{escape(self.note)}</p>"
            '<table width="100%" border="1" style="border-collapse: collapse; border-color: #999">'
            f"<thead><tr>{head}</tr></thead>{body}</table>"
        )


def bank_list(model: Instrument, programs: Sequence[Program | None], note: str) -> BankList:
    """With the tones, style and tempo, where the model's programs are documented."""
    lines = [program_lines(model, one.home.key, one.packets) if one else [] for one in programs]
    headings = ["No.", "Name", *(line.label for line in max(lines, key=len))]
    rows = [headings]
    for slot, program, told in zip(slots_of(model), programs, lines, strict=True):
        row = [slot.label.rpartition(" ")[2], program.name if program else "(not read)"]
        row += [line.text.removeprefix("style ") for line in told]
        rows.append(row + [""] * (len(headings) - len(row)))
    return BankList(f"{model.name} user programs", note, rows)
