"""Finding out why a connection fails, and what a keyboard really answers."""
