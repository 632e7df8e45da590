"""What a file that is none of ours seems to be."""

import re

ZIP = "a ZIP archive. Import it into the library, or unpack it."
_UNPACK = " Unpack it, and open the files inside."
_AUDIO = " It holds sound, not a keyboard's settings."
_SIGNATURES = (
    (rb"\x89PNG", "a PNG image."),
    (rb"\xff\xd8\xff", "a JPEG image."),
    (rb"GIF8[79]a", "a GIF image."),
    (rb"%PDF-", "a PDF document."),
    (rb"\{\\rtf", "a rich text (RTF) document. Save it as plain text."),
    (rb"\xd0\xcf\x11\xe0", "an Office document. Save it as plain text."),
    (rb"PK\x03\x04.{26}(?:\[Content_Types|mimetype)", "an Office document. Save it as plain text."),
    (rb"PK(?:\x03\x04|\x05\x06)", ZIP),
    (rb"\x1f\x8b\x08", f"a gzip archive.{_UNPACK}"),
    (rb"Rar!\x1a", f"a RAR archive.{_UNPACK}"),
    (rb"7z\xbc\xaf", f"a 7-Zip archive.{_UNPACK}"),
    (rb".{257}ustar", f"a tar archive.{_UNPACK}"),
    (rb"RIFF.{4}WAVE", f"a WAV recording.{_AUDIO}"),
    (rb"FORM.{4}AIF", f"an AIFF recording.{_AUDIO}"),
    (rb"ID3[\x02-\x04]", f"an MP3 recording.{_AUDIO}"),
    (rb"OggS\x00", f"an Ogg recording.{_AUDIO}"),
    (rb"fLaC", f"a FLAC recording.{_AUDIO}"),
    (rb".{4}ftyp", f"an MP4 recording.{_AUDIO}"),
    (rb"RIFF.{4}sfbk", f"a SoundFont.{_AUDIO}"),
    (rb"SQLite format 3\x00", "an SQLite database, such as a library."),
    (rb"\x7fELF|MZ[\x00\x50\x90]\x00", "a program."),
)
_PATTERNS = [(re.compile(pattern, re.DOTALL), words) for pattern, words in _SIGNATURES]


def by_signature(content: bytes) -> str | None:
    return next((words for pattern, words in _PATTERNS if pattern.match(content)), None)


def by_text(text: str | None) -> str:
    if text is None:
        return "binary data with no SysEx in it."
    opening = text[:2000].lstrip().casefold()
    if opening.startswith(("<!doctype html", "<html")):
        return "a web page with no SysEx in it. Its download may have failed."
    if opening.startswith("<?xml"):
        return "an XML document."
    return "plain text with no SysEx in it." if text.strip() else "blank."
