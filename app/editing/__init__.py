"""The open document: its values, history and audition, and what is unsaved or unsent. No Qt."""
