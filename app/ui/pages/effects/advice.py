"""Says why the chosen part is not heard through an effect, and offers to mend it."""

from functools import partial

from app.editing.editor import Editor
from app.ui.widgets import Banner
from models.effects.effect_routing import Cause, obstacle, route_names, send_name
from models.effects.effect_settings import TYPE_NAMES, effect_title


class Advice(Banner):
    def __init__(self, editor: Editor, effect: str) -> None:
        super().__init__()
        self._editor, self._effect = editor, effect
        self._said: object = None

    def refresh(self, *, dry: bool) -> None:
        editor, model = self._editor, self._editor.model
        found = obstacle(model, editor.values, editor.part, self._effect)
        # Nothing is claimed of values that have yet to be read. With no type, the plot's place says so.
        needed = [TYPE_NAMES[self._effect], *route_names(model, editor.part)]
        if found and self._effect != "mfx":
            needed.append(send_name(model, editor.values, editor.part, self._effect))
        if found and (dry or found.cause is Cause.NO_TYPE or not all(map(editor.is_settled, needed))):
            found = None
        muted, role = editor.part in editor.silenced, editor.roles[editor.part]
        if self._said == (said := (found, muted, role)):
            return
        self._said, part = said, role.name if role.hand else role.part.title
        if muted:
            unmute = partial(self._unmute, editor.part)
            self.say(self.tr("{0} is silenced in the mixer.").format(part), "warning", self.tr("Unmute"), unmute)
        elif found is None:
            self.say("")
        elif found.cause is Cause.SWITCHED_OFF:
            text = self.tr("{0}’s {1} switch is off, so you will not hear this.").format(
                part, effect_title(model, "mfx")
            )
            self.say(text, "warning", self.tr("Turn it on"), partial(editor.edit, found.remedy))
        else:
            parameter = model.parameters[found.name]
            what = (
                self.tr("{0}’s {1} send").format(part, self._effect)
                if parameter.key == self._effect
                else parameter.full_label
            )
            text = self.tr("{0} is at zero, so you will not hear this.").format(what)
            offer = self.tr("Raise it to {0}").format(parameter.scale.text(found.remedy[found.name]))
            self.say(text, "warning", offer, partial(editor.edit, found.remedy))

    def _unmute(self, owner: str) -> None:
        self._editor.silence(self._editor.silenced - {owner})
