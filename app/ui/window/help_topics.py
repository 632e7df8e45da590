"""Where the manual tells of each thing. A target is the end of a page's path, and perhaps a heading."""

from app.editing.history import View

TOPICS: dict[str | View, str] = {
    "play": "guide/right-hand",
    "mixer": "reference/window#the-mixer-page",
    "part": "reference/window#the-part-page",
    "drums": "reference/window#the-drums-page",
    "effects": "guide/effects",
    "tuning": "reference/window#the-tuning-page",
    "system": "reference/window#the-system-page",
    "arranger": "reference/window#the-arranger-page",
    "programs": "guide/user-programs",
    "library": "guide/library",
    View.SET_LISTS: "guide/library#make-a-set-list",
    View.BANK: "guide/user-programs#name-and-reorder-your-programs",
    View.DISKS: "guide/floppy-disks",
    "song": "guide/songs",
    "connecting": "guide/first-backup",
    "troubleshooting": "guide/troubleshooting",
}
