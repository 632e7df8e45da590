"""What a control shows and edits: a parameter of the editor, or a free value."""

from collections.abc import Callable, Iterable
from html import escape

from PySide6.QtCore import QCoreApplication, QObject, Signal

from app.editing.editor import Editor
from app.ui.widgets.marks import Mark, mark_words, marks_of
from models.codecs import encode
from models.errors import BadValue
from models.parameters.parameter import Parameter
from models.parameters.scales import Scale, Steps
from models.planner import plan
from models.protocol.sysex import DEFAULT_DEVICE_ID, to_hex
from models.setups.setup import Setup
from models.setups.values import parse_value, text_of

_LONGEST_RANGE = 90
WAITING_TEXT, UNKNOWN_TEXT = "…", "–"


def watch(editor: Editor, names: Iterable[str], owner: QObject, callback: Callable[[], object]) -> Callable[[], None]:
    """Like `Editor.watch`, and ends when `owner` is deleted."""
    stop = editor.watch(names, callback)
    owner.destroyed.connect(stop)
    return stop


def locked_text(editor: Editor, name: str) -> str:
    """What stands for a value that cannot be edited: it is on its way, or out of reach in this mode."""
    return WAITING_TEXT if editor.is_in_reach(name) else UNKNOWN_TEXT


def shown_text(editor: Editor, name: str) -> str:
    """The value in words; or its default, if it is not known and will not be read."""
    if name in editor.values:
        return text_of(editor.model, editor.values, editor.model.parameters[name])
    if not editor.is_editable(name):
        return locked_text(editor, name)
    default = editor.shown(name)
    if default is None:
        return UNKNOWN_TEXT
    rhythm = f"{editor.model.parameters[name].owner}.rhythm"
    context = {other: editor.values[other] for other in ("mfx.type", rhythm) if other in editor.values}
    return text_of(editor.model, context | {name: default}, editor.model.parameters[name])


def tooltip_for(editor: Editor, name: str) -> str:
    parameter = editor.parameter(name)
    notes = []
    if len(span := parameter.scale.range_text()) <= _LONGEST_RANGE:
        notes.append(QCoreApplication.translate("Binding", "Range: {0}").format(span))
    if parameter.default is not None:
        notes.append(
            QCoreApplication.translate("Binding", "Default: {0}").format(parameter.scale.text(parameter.default))
        )
    if parameter.undocumented:
        notes.append(QCoreApplication.translate("Binding", "† Not documented in this model's manual."))
    if parameter.channel_only and not parameter.local:
        notes.append(
            QCoreApplication.translate("Binding", "The keyboard takes this setting, but cannot say what it is set to.")
        )
    if not editor.is_in_reach(name):
        notes.append(editor.mode_advice)
    elif not editor.is_editable(name):
        notes.append(QCoreApplication.translate("Binding", "Waiting for the keyboard's value."))
    state = ", ".join([shown_text(editor, name), *mark_words(marks_of(editor, name))])
    head = f"<b>{escape(parameter.full_label)}</b>: {escape(state)}<br>{escape(parameter.help)}"
    return f"<p>{head}</p><p>{'<br>'.join(map(escape, notes))}</p>"


def sysex_for(editor: Editor, name: str) -> str:
    """Hex that sets the value shown, one message to a line. A stored field needs its whole record."""
    model, data = editor.model, editor.shown(name)
    parameter = model.parameters[name]
    if data is None or not editor.is_editable(name):
        return ""
    device_id = editor.remote.device_id if editor.remote else DEFAULT_DEVICE_ID
    if parameter.area.stored:
        record = Setup(model=model.id, stored={parameter.owner: editor.stored[parameter.owner]})
        messages = encode.stored_messages(record, device_id)
    else:
        target = {name: data} | {lsb: editor.values[lsb] for lsb in [f"{name}-lsb"] if lsb in editor.values}
        current = {other: held for other, held in editor.values.items() if not model.parameters[other].area.stored}
        alone = parameter.address is not None and data.isascii()
        messages = plan(model, current, target, use_bulk=not alone, again=[name]).messages(device_id)
    return "\n".join(map(to_hex, messages))


def enter_text(editor: Editor, name: str, typed: str) -> bool:
    """What typing a value does, for any widget. False, with a notice, if it is refused."""
    return not Binding(editor, name).enter(typed)


class Binding:
    def __init__(self, editor: Editor, name: str) -> None:
        self.editor, self.name = editor, name
        self.parameter: Parameter = editor.parameter(name)

    def names(self) -> list[str]:
        """Its own, and those that give it its meaning."""
        owner = self.parameter.owner
        context = {"mfx": ["mfx.type"]}.get(owner, [])
        if self.parameter.key == "tone":
            context = [f"{owner}.rhythm", f"{owner}.tone-lsb"]
        return [self.name, *context]

    def reload(self) -> None:
        self.parameter = self.editor.parameter(self.name)

    @property
    def scale(self) -> Scale:
        return self.parameter.scale

    @property
    def label(self) -> str:
        return self.parameter.label

    @property
    def full_label(self) -> str:
        return self.parameter.full_label

    @property
    def default(self) -> bytes | None:
        return self.parameter.default

    @property
    def data(self) -> bytes | None:
        return self.editor.shown(self.name) if self.editable else None

    @property
    def text(self) -> str:
        return shown_text(self.editor, self.name)

    @property
    def marks(self) -> Mark:
        return marks_of(self.editor, self.name)

    @property
    def editable(self) -> bool:
        return self.editor.is_editable(self.name)

    def tooltip(self) -> str:
        return tooltip_for(self.editor, self.name)

    def write(self, data: bytes, gesture: object = None) -> None:
        if self.editable:
            self.editor.edit({self.name: data}, self.full_label, gesture=gesture)

    def enter(self, typed: str, gesture: object = None) -> str:
        """Why the text was refused, or nothing."""
        editor = self.editor
        try:
            if not editor.is_in_reach(self.name):
                raise BadValue(editor.mode_advice)
            if not self.editable:
                editor.want([self.name])
                raise BadValue(
                    QCoreApplication.translate("Binding", "It has not been read yet. Try again in a moment.")
                )
            changes = parse_value(editor.model, editor.values, editor.model.parameters[self.name], typed)
        except BadValue as fault:
            editor.notice.emit(f"{self.full_label}: {fault}")
            return str(fault)
        try:
            editor.check(changes)
        except BadValue as fault:
            editor.notice.emit(str(fault))
            return str(fault)
        editor.edit(changes, self.full_label, gesture=gesture)
        return ""


class FreeValue(QObject):
    """A number that is no parameter, such as a tempo. Any control takes one in place of the editor and a name."""

    # The user set this raw number.
    edited = Signal(int)
    # It changed, by whatever means.
    changed = Signal()

    name = ""
    # What MIDI learn binds, where this stands for one number of a parameter.
    learn_name = ""
    marks = Mark.NONE
    # The one whose parameter it stands for, if any.
    editor: Editor | None = None
    editable = True

    def __init__(self, label: str, scale: Steps, raw: int, help: str = "") -> None:
        super().__init__()
        self.label = self.full_label = label
        self.scale, self.raw, self.help = scale, raw, help
        self.default = scale.pack(raw)
        # The drag or run of steps that the last edit belonged to, for `Editor.edit`.
        self.gesture: object = None

    @property
    def data(self) -> bytes:
        return self.scale.pack(self.raw)

    @property
    def text(self) -> str:
        return self.scale.text(self.data)

    def set(self, raw: int) -> None:
        """Without `edited`."""
        if raw != self.raw:
            self.raw = raw
            self.changed.emit()

    def tooltip(self) -> str:
        return f"<p><b>{escape(self.label)}</b><br>{escape(self.help)}</p>" if self.help else ""

    def write(self, data: bytes, gesture: object = None) -> None:
        if (raw := self.scale.raw(data)) != self.raw:
            self.gesture = gesture
            self.set(raw)
            self.edited.emit(raw)

    def enter(self, typed: str, gesture: object = None) -> str:
        try:
            self.write(self.scale.parse(typed), gesture)
        except BadValue as fault:
            return str(fault)
        return ""
