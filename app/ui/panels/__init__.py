"""Groups of controls that several pages show."""
