"""The command that writes a model's names for a sequencer."""

from pathlib import Path

import click

from app.cli.options import FILE, model_option, say, write_output
from app.files import sequencer_names
from models.instruments.instrument import Instrument


@click.command()
@model_option(required=True)
@click.argument("file", type=FILE)
def names(model: Instrument, file: Path) -> None:
    """Write the model's tones, kits and drum notes for a sequencer.

    FILE's ending gives the format: .midnam (MIDI Name Document), .ins (Cakewalk) or .reabank (Reaper).
    """
    write_output(file, sequencer_names.names_file(model, file.suffix))
    say(" ".join([f"Wrote {file}.", *sequencer_names.account(model, file.suffix)]))
