"""The Play page: what the hands play."""

from app.ui.pages.play.page import PlayPage

__all__ = ["PlayPage"]
