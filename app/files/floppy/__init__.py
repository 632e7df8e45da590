"""Floppy disk images, for the keyboards that have a drive."""
