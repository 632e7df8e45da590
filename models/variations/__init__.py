"""New setups that are made from others."""
