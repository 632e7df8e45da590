"""The open song in the window: its bar, its dialogs, and opening and closing it."""
