"""Ready-made effect settings, and how a part reaches each effect."""
