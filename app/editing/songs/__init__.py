"""A song in the open document."""
