"""E-Keys: everything that touches ports, disks, sound or the screen."""

__version__ = "1.0.0"

# The oldest systems that the packages are made for. Their Qt, which pyproject.toml names, sets these.
OLDEST_WINDOWS, OLDEST_WINDOWS_BUILD = "10 (version 1809)", "10.0.17763"
OLDEST_MACOS = "11"
