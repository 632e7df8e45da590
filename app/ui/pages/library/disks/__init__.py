"""The Disks view: a disk's files on the left, and a new disk on the right."""

from app.ui.pages.library.disks.view import DisksView

__all__ = ["DisksView"]
