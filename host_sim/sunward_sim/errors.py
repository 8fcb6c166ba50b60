"""The one error that means the user's input is at fault."""


class InputError(ValueError):
    """Bad input. The message names the file, line or option, and what to do."""
