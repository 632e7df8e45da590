"""One family of errors. Each message says what happened and what to try."""


class EKeysError(Exception):
    """Anything that the user is told in words. Its message is a string or a `Remark`."""


class BadValue(EKeysError):
    """A wrong name, value or call."""


class BadMessage(EKeysError):
    """A SysEx message that is cut, or whose checksum is wrong."""


class FileError(EKeysError):
    """A file that cannot be read, understood or written."""


class WrongModel(EKeysError):
    """Data of one model offered to another that cannot take it."""


class PortError(EKeysError):
    """A port that cannot be opened."""


class PortLost(PortError):
    """A port or a keyboard that went away while in use."""


class NoAnswer(EKeysError):
    """A keyboard that is silent, or that cannot be read at all."""


class Cancelled(EKeysError):
    """The user stopped a job."""
