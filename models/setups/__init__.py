"""A keyboard's values: their meaning, their side effects, and how two setups differ."""
