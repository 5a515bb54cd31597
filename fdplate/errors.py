"""What fdplate raises and warns of. Every message is written for the user, hint included."""


class FdplateError(Exception):
    """A job could not be finished. The command line exits with status 1."""


class InputError(FdplateError, ValueError):
    """The case, a file or an option must be corrected. The command line exits with status 2."""


class FdplateWarning(UserWarning):
    """A result was given, but should be read with care."""
