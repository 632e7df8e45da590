"""What the hands play: their edits and sounds, and passing the keys through."""
