"""Chooses user programs, styles and chords on the keyboard, and knows when and where they may be sent."""

from functools import partial
from typing import Literal

from psygnal import Signal

from app.editing.values import HeldValues
from models.protocol.arranger import FREE_PANEL, LEADS_TO, Selection, Style
from models.protocol.modes import KeyboardMode
from models.setups.arranger_channels import FIELDS, ArrangerChannels, arranger_channels
from models.setups.chords import Chord

Purpose = Literal["basic", "style", "chord"]
_KEY_LIMITS = ("globals.note-to-arranger.low", "globals.note-to-arranger.high")
_FIRST_DIVISION = "Original"
_VELOCITY = 80


class ArrangerControl:
    """`program`, `style`, `division` and `chord` are what was last sent, until something else takes its place."""

    changed = Signal()
    # A style was chosen on the keyboard's panel.
    style_heard = Signal(Selection)
    # The channels that a keyboard which cannot be asked is taken to have.
    channels_told = Signal(ArrangerChannels)

    def __init__(self, held: HeldValues) -> None:
        self._held = held
        # The user's word for channels that cannot be read. Change it with `choose_channel`.
        self._chosen: dict[Purpose, int | None] = {}
        self._releases: list[bytes] = []
        self.chord: Chord | None = None
        self._forget()
        held.remote_changed.connect(self._follow_remote)

    def _forget(self) -> None:
        self.program: str | None = None
        self.style: Selection | None = None
        self.division: str | None = None
        # The user program that the keyboard is on, whoever chose it.
        self.selected: str | None = None
        # The division that goes on after an intro or a fill.
        self._playing = _FIRST_DIVISION

    def _follow_remote(self) -> None:
        self._forget()
        if (remote := self._held.remote) and self._held.model.arranger:
            post = self._held.dispatcher.post
            remote.watch_panel(lambda channel, chosen: post(partial(self._heard, channel, chosen)))
        self._tell_channels()
        self.changed.emit()

    def _tell_channels(self) -> None:
        arranger, remote = self._held.model.arranger, self._held.remote
        if remote and arranger and self._chosen and not arranger.channels_in_globals:
            remote.set_channels(self.channels)
            self.channels_told.emit(self.channels)

    def _heard(self, channel: int, chosen: Selection) -> None:
        arranger, channels = self._held.model.arranger, self.channels
        if arranger is None or not self._held.reach.has_arranger:
            return
        if channels.is_style(channel, chosen.msb):
            self.style = self.division = None
            self.style_heard.emit(chosen)
        elif channels.is_user_program(channel):
            self._forget()
            self.selected = arranger.program_number(chosen)
        self.changed.emit()

    def choose_channel(self, purpose: Purpose, channel: int | None) -> None:
        """It counts for nothing where the keyboard's globals give the channels."""
        if self._chosen.get(purpose) != channel:
            self._chosen[purpose] = channel
            self.release_chord() if purpose == "chord" else None
            self._tell_channels()
            self.changed.emit()

    def _on_keyboard(self, names: tuple[str, ...]) -> dict[str, bytes]:
        """An opened backup, or an edit that has not been sent, says nothing of this keyboard."""
        held = self._held
        found = {name: held.unsent.get(name, held.values.get(name)) for name in names if held.can_read}
        return {name: data for name, data in found.items() if data}

    @property
    def channels(self) -> ArrangerChannels:
        model, chosen = self._held.model, self._chosen
        own = arranger_channels(model, self._on_keyboard(FIELDS))
        if model.arranger is None or model.arranger.channels_in_globals:
            return own
        chord = chosen.get("chord")
        return own._replace(
            basic=chosen.get("basic") or own.basic,
            style=chosen.get("style") or own.style,
            chords=own.chords if chord is None else (chord, *(own.chords if chord in own.chords else ())),
        )

    def channel(self, purpose: Purpose) -> int | None:
        """From 1."""
        channels = self.channels
        return {"basic": channels.basic, "style": channels.style, "chord": next(iter(channels.chords), None)}[purpose]

    @property
    def mode_obstacle(self) -> str:
        """Why the arranger as a whole is out of reach, or nothing."""
        held, name = self._held, self._held.model.name
        if held.remote is None:
            return "Connect the keyboard to play its arranger from here."
        if held.reach.has_arranger:
            return ""
        if held.reach.mode is KeyboardMode.GS:
            return f"The {name} is in GM/GS mode. To play its arranger, switch to arranger mode {held.mode_switch}."
        return f"Which mode is the {name} in? Its arranger is played from here only in arranger mode."

    @property
    def write_advice(self) -> str:
        """What to do before stored memory is written, unless it has been done."""
        memory = self._held.model.memory
        return memory.advice if memory and self.selected != FREE_PANEL else ""

    def channel_obstacle(self, purpose: Purpose) -> str:
        model = self._held.model
        if self.channel(purpose):
            return ""
        if not (model.arranger and model.arranger.channels_in_globals):
            return f"Choose the {purpose} channel first. The {model.name}'s manual gives none."
        if not self._held.can_read:
            return f"The {purpose} channel is in the {model.name}'s globals, which cannot be read with no MIDI input."
        if not self._on_keyboard(FIELDS):
            return f"The {purpose} channel is in the {model.name}'s globals, which have not been read yet."
        return f"The {purpose} channel is off. Turn it on in Programs, under Arranger globals."

    def obstacle(self, purpose: Purpose) -> str:
        """Why nothing can be sent for this purpose, or nothing if it can."""
        return self.mode_obstacle or self.channel_obstacle(purpose)

    def _open_channel(self, purpose: Purpose) -> int | None:
        if reason := self.obstacle(purpose):
            self._refuse(reason)
            return None
        return self.channel(purpose)

    def _refuse(self, reason: str) -> None:
        self._held.notice.emit(reason)
        self.changed.emit()

    def _play(self, *messages: bytes) -> None:
        if self._held.remote:
            self._held.remote.play(*messages)

    def choose_program(self, number: str) -> bool:
        arranger, channel = self._held.model.arranger, self._open_channel("basic")
        if arranger is None or channel is None:
            return False
        self._play(*arranger.user_program(number).messages(channel))
        # It brings a style of its own, which a fill in the old style would undo.
        self._forget()
        self.program = self.selected = number
        self.changed.emit()
        return True

    def choose_style(self, style: Style, division: str | None = None, *, advanced: bool = False) -> None:
        """With no `division`, in the one that is playing."""
        division = division or self._playing
        if self._send_style(style.division(division, advanced=advanced)):
            self.division, self._playing = division, LEADS_TO.get(division, self._playing)
            self.changed.emit()

    def choose_style_number(self, msb: int, lsb: int, program: int) -> None:
        if self._send_style(Selection("", msb, lsb, program)):
            self.changed.emit()

    def _send_style(self, style: Selection) -> bool:
        if (channel := self._open_channel("style")) is None:
            return False
        if not self.channels.is_style(channel, style.msb):
            self._refuse("Bank 0 on the style channel would choose a drum kit, so nothing was sent.")
            return False
        self._play(*style.messages(channel))
        self.style, self.division = style, None
        return True

    def hold_chord(self, chord: Chord) -> None:
        """Until the next one, or `release_chord`."""
        if (channel := self._open_channel("chord")) is None:
            return
        notes = chord.notes(*(data[0] for data in self._on_keyboard(_KEY_LIMITS).values()))
        if not notes:
            self._refuse(f"{chord.name} does not fit the keys set for Note to arranger, in Arranger globals.")
            return
        self._play(*self._releases, *(bytes([0x90 + channel - 1, note, _VELOCITY]) for note in notes))
        self.chord, self._releases = chord, [bytes([0x80 + channel - 1, note, 0]) for note in notes]
        self.changed.emit()

    def release_chord(self) -> None:
        if self.chord:
            self._play(*self._releases)
            self.chord, self._releases = None, []
            self.changed.emit()
