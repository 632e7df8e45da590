"""Where the manual tells of each thing. A target is the end of a page's path, and perhaps a heading."""

from app.editing.history import View

TOPICS: dict[str | View, str] = {
    "play": "playing",
    "mixer": "editing#pages",
    "part": "editing#pages",
    "drums": "editing#pages",
    "effects": "auditioning",
    "tuning": "editing#pages",
    "system": "editing#pages",
    "arranger": "editing#pages",
    "programs": "instruments/e-56",
    "library": "library",
    View.SET_LISTS: "library#set-lists",
    View.BANK: "library#program-bank",
    View.DISKS: "disks",
    "song": "songs",
    "connecting": "connecting",
    "troubleshooting": "troubleshooting",
}
