"""Styles by number, under the user's own names, for a keyboard whose manual lists none."""

import re
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton

from app.editing.editor import Editor
from app.ui.pages.arranger.cards import ChannelCard
from app.ui.settings import settings
from app.ui.widgets import FlowLayout, FreeValue, NumberField, button, label
from app.ui.widgets.lamps import lamp_button, light
from models.parameters.scales import Linear, Steps
from models.protocol.arranger import Arranger, Selection

# Bank MSB, bank LSB and program, as sent.
Numbers = tuple[int, int, int]
_LONGEST_NAME = 24
_WIDEST_FIELD = 100


class StyleNumbers(ChannelCard):
    def __init__(self, editor: Editor, arranger: Arranger) -> None:
        super().__init__(self.tr("Styles"), editor, "style")
        self._banks, self._group = arranger.style_banks, f"arranger/{editor.model.id}/style-names"
        self.msb = FreeValue(self.tr("Bank MSB"), Steps(low=self._banks[0], high=127), self._banks[0])
        self.lsb = FreeValue(self.tr("Bank LSB"), Steps(), 0)
        self.program = FreeValue(self.tr("Program"), Linear(zero=-1), 0)
        self.send_button = button(self.tr("Send"), lambda: self._send(self._numbers()))
        self.name = QLineEdit(placeholderText=self.tr("Your name for it"), maxLength=_LONGEST_NAME)
        self.name.setAccessibleName(self.tr("Style name"))
        self.keep_button = button(self.tr("Keep"), self._keep)
        self.remove_button = button(self.tr("Remove"), self._remove)
        self.named: dict[Numbers, QPushButton] = {}
        self._flow = FlowLayout()
        text = self.tr(
            "E-Keys has no list of its styles. Choose a style on the keyboard: if it sends its numbers, they appear"
            " above. Name it, and it gets a button here."
        )
        self.hint = label(text, tone="muted", wrap=True)
        self._lay_out()
        if arranger.style_channel is None and not arranger.channels_in_globals:
            text = self.tr(
                "Choose your keyboard's channel for styles, if it has one. On any other, these numbers change a tone."
            )
            self.body.addWidget(label(text, "caption", "muted", wrap=True))
        self.name.returnPressed.connect(self._keep)
        self.name.textChanged.connect(self._show_actions)
        self.control.style_heard.connect(self._heard)
        self._fill()

    def _lay_out(self) -> None:
        self.column.addLayout(numbers := QHBoxLayout())
        for value in (self.msb, self.lsb, self.program)[len(self._banks) == 1 :]:
            numbers.addWidget(field := NumberField(value), 1)
            field.setMaximumWidth(_WIDEST_FIELD)
            value.changed.connect(self._show_name)
        numbers.addWidget(self.send_button, 0, Qt.AlignmentFlag.AlignBottom)
        numbers.addStretch()
        self.column.addLayout(naming := QHBoxLayout())
        self.name.setMaximumWidth(2 * _WIDEST_FIELD + numbers.spacing())
        naming.addWidget(self.name, 1)
        naming.addWidget(self.keep_button)
        naming.addWidget(self.remove_button)
        naming.addStretch()
        self.column.addWidget(self.hint)
        self.column.addLayout(self._flow)
        self.column.addStretch()

    def _numbers(self) -> Numbers:
        return self.msb.raw, self.lsb.raw, self.program.raw

    def _point_at(self, numbers: Numbers) -> None:
        for value, raw in zip((self.msb, self.lsb, self.program), numbers, strict=True):
            value.set(raw)

    def _heard(self, style: Selection) -> None:
        if style.msb in self._banks:
            self._point_at(style[1:])

    def _send(self, numbers: Numbers) -> None:
        self._point_at(numbers)
        self.control.choose_style_number(*numbers)

    def _key(self) -> str:
        return f"{self._group}/{'-'.join(map(str, self._numbers()))}"

    def _keep(self) -> None:
        if name := self.name.text().strip():
            settings().setValue(self._key(), name)
            self._fill()

    def _remove(self) -> None:
        settings().remove(self._key())
        self._fill()

    def _saved(self) -> dict[Numbers, str]:
        """The file may have been edited by hand."""
        stored, names = settings(), {}
        stored.beginGroup(self._group)
        for key in stored.childKeys():
            if found := re.fullmatch(r"([0-9]{1,3})-([0-9]{1,3})-([0-9]{1,3})", key):
                msb, lsb, program = map(int, found.groups())
                if msb in self._banks and max(lsb, program) < 128:
                    names[msb, lsb, program] = str(stored.value(key))[:_LONGEST_NAME]
        return names

    def _fill(self) -> None:
        self._names, self.named = self._saved(), {}
        self._flow.clear()
        for numbers, name in sorted(self._names.items(), key=lambda pair: pair[1].casefold()):
            self.named[numbers] = made = lamp_button(name.replace("&", "&&"), partial(self._send, numbers))
            made.setToolTip(self.tr("Bank {0}:{1}, program {2}").format(*numbers[:2], numbers[2] + 1))
            self._flow.addWidget(made)
        self.hint.setVisible(not self.named)
        self._show_name()
        self.refresh()

    def _show_name(self) -> None:
        self.name.setText(self._names.get(self._numbers(), ""))
        self._show_actions()

    def _show_actions(self) -> None:
        self.keep_button.setEnabled(bool(self.name.text().strip()))
        self.remove_button.setEnabled(self._numbers() in self._names)

    def refresh(self) -> None:
        super().refresh()
        sent = self.control.style
        for numbers, made in self.named.items():
            light(made, sent is not None and sent[1:] == numbers)
