"""The GS map that every instrument shares, and its bulk dump."""
