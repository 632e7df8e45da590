"""From a file's messages to a setup, with an account of all that was skipped or is in doubt."""

from models.codecs.decode.decoder import decode
from models.codecs.decode.reading import ExtraMessage, Found, Reading, for_model

__all__ = ["ExtraMessage", "Found", "Reading", "decode", "for_model"]
