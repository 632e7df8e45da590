"""The open song in the window: its transport bar and its checks."""
