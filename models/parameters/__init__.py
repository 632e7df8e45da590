"""What a parameter is, and the GS map that is made of them."""
