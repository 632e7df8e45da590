"""MIDI learn: the bindings, the knobs and pedals that they start from, and what they move."""
