"""The buttons."""

ROWS = (
    # Four push buttons are wired, which jog, stow and resume.
    ("buttons.enabled", "bool", "", False, None),
)
