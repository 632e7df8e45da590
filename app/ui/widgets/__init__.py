"""The parts that pages are built from. Colours, fonts and icons are in `app.ui.theme`.

    column = page_layout(self)                           # the margins that every page has
    column.addWidget(header := PageHeader("Effects"))    # header.add(button("Play", self.play, "play", primary=True))
    column.addWidget(scroll := PageScroll())             # scroll.body is a column
    scroll.body.addWidget(card := Card("Reverb"))        # card.body is a column, card.header a row
    card.body.addLayout(row := FlowLayout())             # fill=True for a flow of cards; clear() empties it
    row.addWidget(control_for(editor, "reverb.time"))

A Row is a QHBoxLayout that breaks into lines where a small window or longer words leave it too little room.
Controls: Knob (with `size`), Fader, Switch, ChoiceBox, Segmented, NumberField, TextField; `control_for` picks one.
    Each is `Kind(editor, name, label=None)`, where None is the parameter's label and "" is none. Each has `name`,
    `text`, `marks`, `bind(name)`, `enter(typed)`, `reset()` and the signal `refreshed`, and follows the editor by
    itself. Drag, wheel, keys, typing, the default, undo steps, the tooltip and the menu come with it. The page calls
    `editor.want`. An effect slot's control follows the type, but another type may suit another kind of control.
For what is no parameter, any control takes a FreeValue:
    tempo = FreeValue("Tempo", Linear(low=20, high=250, size=2, unit="BPM"), 120); Knob(tempo)
    `tempo.edited(raw)` is the user's doing, `tempo.set(raw)` is yours, and `tempo.gesture` suits `editor.edit`.
Finding: `reveal(root, name)` for a control, `bring_into_view(widget)` for any widget.
Grids and graphs of your own: `shown_text`, `enter_text` (for their `enter`), `tooltip_for`, `copy_sysex`, `marks_of`
    with `paint_marks`, `Run` (steps as one gesture), `takes_wheel`, `TypingBox`, and the strokes in `kit.paint`.
    Or subclass Control or Stepper, and write `paint`.
Also: `label` (plain text; `set_tone`), `button`, `icon_button`, Combo (safe from the wheel), Banner (`say`), Legend,
    PartSelector and PartSetSwitch (they show and set `editor.part`; `parts_in_view`), PianoStrip.
"""

from app.ui.widgets.binding import FreeValue, enter_text, shown_text, sysex_for, tooltip_for
from app.ui.widgets.choices import ChoiceBox, Segmented, Switch
from app.ui.widgets.control import Control, copy_sysex, show_menu
from app.ui.widgets.fields import NumberField, TextField, control_for
from app.ui.widgets.flow import FlowLayout
from app.ui.widgets.frames import (
    GAP,
    Banner,
    Card,
    Combo,
    PageHeader,
    PageScroll,
    bring_into_view,
    button,
    icon_button,
    label,
    page_layout,
    reveal,
    set_tone,
)
from app.ui.widgets.gestures import Run, takes_wheel
from app.ui.widgets.knob import Fader, Knob
from app.ui.widgets.marks import Legend, Mark, common_marks, mark_words, marks_of, paint_marks
from app.ui.widgets.part_selector import GroupHeadings, PartSelector, PartSetSwitch, draw_role, parts_in_view
from app.ui.widgets.piano import PianoStrip
from app.ui.widgets.row import Row
from app.ui.widgets.stepper import Stepper
from app.ui.widgets.typing_box import TypingBox

__all__ = [
    "GAP",
    "Banner",
    "Card",
    "ChoiceBox",
    "Combo",
    "Control",
    "Fader",
    "FlowLayout",
    "FreeValue",
    "GroupHeadings",
    "Knob",
    "Legend",
    "Mark",
    "NumberField",
    "PageHeader",
    "PageScroll",
    "PartSelector",
    "PartSetSwitch",
    "PianoStrip",
    "Row",
    "Run",
    "Segmented",
    "Stepper",
    "Switch",
    "TextField",
    "TypingBox",
    "bring_into_view",
    "button",
    "common_marks",
    "control_for",
    "copy_sysex",
    "draw_role",
    "enter_text",
    "icon_button",
    "label",
    "mark_words",
    "marks_of",
    "page_layout",
    "paint_marks",
    "parts_in_view",
    "reveal",
    "set_tone",
    "show_menu",
    "shown_text",
    "sysex_for",
    "takes_wheel",
    "tooltip_for",
]
