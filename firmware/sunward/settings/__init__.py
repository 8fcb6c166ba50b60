"""The settings table and the checks made from it, on a board and on the host alike."""


class SettingError(ValueError):
    """A setting that cannot be used. The message names it and what is allowed."""
