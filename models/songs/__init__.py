"""Phrases and songs to play while listening."""
