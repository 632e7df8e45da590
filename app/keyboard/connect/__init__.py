"""Finding a keyboard and opening its ports."""
