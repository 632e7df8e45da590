"""What an instrument is, and the declaration of each."""
