"""Roland's messages and their timing, whatever the instrument."""
