"""What the page's cards share."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.editing.arranger_control import Purpose
from app.editing.editor import Editor
from app.ui.panels.arranger_channels import ChannelChoice
from app.ui.widgets import Card, label
from app.ui.widgets.binding import watch
from models.setups.arranger_channels import FIELDS


class ChannelCard(Card):
    """Fill `column`, which is disabled, with the reason, while nothing can be sent on the card's channel."""

    def __init__(self, title: str, editor: Editor, purpose: Purpose) -> None:
        super().__init__(title)
        self.editor, self.control, self._purpose = editor, editor.performer.arranger, purpose
        self.channel, self.content = ChannelChoice(editor, purpose), QWidget()
        self.reason = label("", "caption", "warning", wrap=True)
        self.column = QVBoxLayout(self.content)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(6)
        self.header.addWidget(self.channel)
        self.body.addWidget(self.reason)
        self.body.addWidget(self.content, 1)
        self.control.changed.connect(self.refresh)
        watch(editor, FIELDS, self, self.refresh)

    def refresh(self) -> None:
        # The page's banner tells of the mode.
        reason = "" if self.control.mode_obstacle else self.control.channel_obstacle(self._purpose)
        self.reason.setText(reason)
        self.reason.setVisible(bool(reason))
        self.content.setEnabled(not self.control.obstacle(self._purpose))
