"""The command that writes the preview sound to a file."""

import os
from pathlib import Path

import click

from app.cli.options import FILE, model_option, say, warn, write_output
from app.files.reader import read_file
from app.sound import extra
from models.errors import BadValue, EKeysError
from models.instruments.instrument import Instrument
from models.songs import phrases


@click.command()
@click.argument("file", type=FILE)
@click.argument("output", metavar="OUT.wav", type=FILE)
@model_option()
@click.option("--phrase", metavar="NAME", help=f"One of {', '.join(one.key for one in phrases.phrases())}.")
@click.option(
    "--soundfont", type=FILE, metavar="FILE", help="A General MIDI SoundFont, in place of the built-in voices."
)
def render(file: Path, output: Path, model: Instrument | None, phrase: str | None, soundfont: Path | None) -> None:
    """Write the audition phrase, on part 1, as the emulated keyboard plays it with FILE's settings.

    It is a preview, and not Roland's sound.
    """
    _check_output(output, file)
    chosen = None if phrase is None else phrases.phrase(phrase)
    opened = read_file(file, model)
    try:
        extra.require()
        from app.sound.offline import record

        recording = record(opened.setup, chosen, soundfont)
    except extra.NoSound as reason:
        raise EKeysError(f"{output.name} was not written, because {reason}") from None
    except ImportError as error:
        raise EKeysError(f"{output.name} was not written, because {extra.broken(error)}") from None
    warn(opened.problems + recording.remarks)
    if not opened.setup.values:
        warn([f"{file.name} sets no parts or effects, so these are the {opened.setup.instrument.name}'s defaults."])
    write_output(output, recording.wav)
    say(
        f"Wrote {output}: {recording.phrase.name} on the emulated {opened.setup.instrument.name},"
        f" {recording.seconds:.1f} s. It is a preview, and not Roland's sound."
    )


def _check_output(output: Path, source: Path) -> None:
    if output.suffix.casefold() != ".wav":
        raise BadValue(f"{output} does not end in .wav. The file to be read comes first, and the WAV file second.")
    if os.path.exists(source) and os.path.exists(output) and output.samefile(source):
        raise BadValue(f"{output} is also the file to be read, and would be lost. Give the new file another name.")
