"""The one design: colours, type, icons and the look of the standard widgets, in light and dark."""

from app.ui.theme.apply import apply_theme
from app.ui.theme.icons import app_icon, icon
from app.ui.theme.tokens import Colours, Scheme, colours, faded, font

__all__ = ["Colours", "Scheme", "app_icon", "apply_theme", "colours", "faded", "font", "icon"]
