"""Reading a keyboard's memory, and backing it up."""
