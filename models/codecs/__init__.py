"""Setups into MIDI messages, and messages into setups and words."""
