"""The tones that the user has starred, for each model."""

from app.ui.settings import settings
from models.instruments.instrument import Instrument
from models.parameters.tones import Tone


def tone_key(tone: Tone) -> str:
    """Kits and tones share numbers."""
    return f"{'kit' if tone.is_kit else 'tone'}-{tone.msb}-{tone.lsb or 0}-{tone.program}"


def favourites(model: Instrument) -> set[str]:
    return set(str(settings().value(f"favourites/{model.id}", "")).split())


def toggle_favourite(model: Instrument, tone: Tone) -> None:
    settings().setValue(f"favourites/{model.id}", " ".join(sorted(favourites(model) ^ {tone_key(tone)})))
