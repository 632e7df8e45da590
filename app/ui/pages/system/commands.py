"""What is sent to the keyboard and is no part of a setup: mode messages and Local Control."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton

from app.editing.editor import Editor
from app.keyboard.local_control import usual_channel
from app.ui.page import Shell
from app.ui.widgets import Card, FreeValue, NumberField, button, label
from models.parameters.scales import Steps
from models.protocol import modes


class Modes(Card):
    def __init__(self, editor: Editor, shell: Shell) -> None:
        super().__init__(self.tr("Modes"))
        self._editor = editor
        meanings = {
            modes.GS_RESET: self.tr("GS mode, with every setting at its default"),
            modes.GM_ON: self.tr("For General MIDI songs"),
            modes.GM2_ON: self.tr("For General MIDI 2 songs"),
            modes.GM_OFF: self.tr("Leaves General MIDI mode"),
            modes.EXIT_GS: self.tr("Leaves GS mode"),
        }
        self.note = label(role="caption", tone="muted")
        self.header.addWidget(self.note)
        self.buttons: dict[modes.ModeMessage, QPushButton] = {}
        self.body.addLayout(grid := QGridLayout())
        grid.setVerticalSpacing(5)
        grid.setHorizontalSpacing(10)
        for column, mode in enumerate(editor.model.modes):
            self.buttons[mode] = send = button(f"{mode.label}…", partial(shell.send_mode, mode))
            send.setAccessibleDescription(meanings[mode])
            grid.addWidget(send, 0, column)
            meaning = label(meanings[mode], "caption", "muted", wrap=True)
            meaning.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
            grid.addWidget(meaning, 1, column)
            grid.setColumnStretch(column, 1)
        self.body.addStretch()
        editor.remote_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        connected = self._editor.remote is not None
        self.note.setText(
            self.tr("Each resets all parts, effects and tuning") if connected else self.tr("No keyboard is connected")
        )
        for send in self.buttons.values():
            send.setEnabled(connected)


class LocalControlCard(Card):
    """Two buttons and no switch, since the keyboard cannot be asked which it is."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(self.tr("Local Control"))
        self._editor = editor
        meaning = self.tr("The channel on which Local Control is sent. Try another if nothing happens.")
        self._channel = FreeValue(self.tr("MIDI channel"), Steps(low=1, high=16), usual_channel(editor.model), meaning)
        self.channel = NumberField(self._channel, label="")
        self.state = label(role="caption", tone="muted")
        self.on_button = button(self.tr("Turn on"), partial(self._send, True))
        self.off_button = button(self.tr("Turn off"), partial(self._send, False))
        text = self.tr("When it is off, the keys send MIDI and make no sound of their own.")
        self.header.addWidget(self.state)
        self.body.addWidget(label(text, tone="muted", wrap=True))
        self.body.addLayout(row := QHBoxLayout())
        row.addWidget(self.on_button)
        row.addWidget(self.off_button)
        row.addStretch()
        row.addWidget(label(self.tr("Channel"), "caption", "muted"))
        row.addWidget(self.channel)
        self.body.addStretch()
        editor.remote_changed.connect(self._follow)
        self._follow()

    def _send(self, on: bool) -> None:
        self._editor.performer.set_local_control(self._channel.raw, on)
        self.state.setText(self.tr("“On” was sent") if on else self.tr("“Off” was sent"))
        if not on:
            self._editor.notice.emit(
                self.tr("Local Control Off was sent. E-Keys turns it on again when you disconnect or quit.")
            )

    def _follow(self) -> None:
        connected = self._editor.remote is not None
        self.state.setText(self.tr("It cannot be read") if connected else self.tr("No keyboard is connected"))
        for send in (self.on_button, self.off_button):
            send.setEnabled(connected)
