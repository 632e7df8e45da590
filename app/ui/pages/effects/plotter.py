"""Gets responses from the preview's process, and remembers the latest so that stepping back is instant."""

from PySide6.QtCore import QObject, QTimer, Signal
from shiboken6 import isValid

from app.editing.editor import Editor
from app.sound.preview import Response, Responses, is_previewed
from app.sound.responses import Effect
from models.effects.effect_settings import snapshot
from models.parameters.effects import THRU
from models.parameters.parameter import Values

_Key = tuple[Effect, tuple[tuple[str, bytes], ...]]
_REMEMBERED = 100
# The page is on the screen before the process starts, and a drag asks at this pace.
_PACE_MS = 40


class Plotter(QObject):
    answered = Signal()

    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self._editor = editor
        self._known: dict[_Key, Response] = {}
        self._wanted: dict[Effect, _Key] = {}
        self._asked: dict[Effect, _Key] = {}
        self._responses: Responses | None = None
        self._timer = QTimer(self, singleShot=True, interval=_PACE_MS)
        self._timer.timeout.connect(self._ask)

    def response(self, effect: Effect, values: Values) -> Response | None:
        """None until `answered`."""
        kind = values.get("mfx.type", THRU)
        if effect == "mfx" and kind == THRU:
            return Response(problem=self.tr("Thru: the sound passes unchanged. Choose an effect from the list."))
        if effect == "mfx" and not is_previewed(self._editor.model, kind):
            return Response(problem=self.tr("Not previewed: only a real keyboard can play this type."))
        key = (effect, tuple(snapshot(self._editor.model, values, effect).items()))
        if key not in self._known and key != self._asked.get(effect):
            self._wanted[effect] = key
            if not self._timer.isActive():
                self._timer.start()
        return self._known.get(key)

    def close(self) -> None:
        """The process ends, and a later request starts another. Failures are forgotten, so that they are retried."""
        self._timer.stop()
        self._wanted, self._asked = {}, {}
        self._known = {key: response for key, response in self._known.items() if not response.problem}
        if self._responses:
            self._responses.close()
        self._responses = None

    def _ask(self) -> None:
        if self._responses is None:
            self._responses = responses = Responses()
            self.destroyed.connect(lambda: responses.close())
        wanted, self._wanted = self._wanted, {}
        self._asked |= wanted
        for key in wanted.values():
            self._request(self._responses, key)

    def _request(self, responses: Responses, key: _Key) -> None:
        editor = self._editor

        def take(response: Response) -> None:
            if isValid(self):
                self._known = dict(list(self._known.items())[-_REMEMBERED:]) | {key: response}
                if self._asked.get(key[0]) == key:
                    del self._asked[key[0]]
                self.answered.emit()

        responses.request(
            editor.model, dict(key[1]), key[0], lambda response: editor.dispatcher.post(lambda: take(response))
        )

    def latest(self, effect: Effect) -> Response | None:
        """What to show while a drag runs ahead of the answers."""
        return next((response for key, response in reversed(self._known.items()) if key[0] == effect), None)
