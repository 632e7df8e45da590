"""Writing to a keyboard, and checking what it took."""
