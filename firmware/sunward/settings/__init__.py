"""The settings table and the checks made from it, on a board and on the host alike."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.settings.tables import Values


class SettingError(ValueError):
    """A setting that cannot be used. The message names it and what is allowed."""


def axis_names(values: "Values") -> "tuple[str, ...]":
    """The sections of the axes that this mount has."""
    kind = values["mount.type"]
    return ("axis1", "axis2")[: 2 if kind in ("tip-tilt", "az-el") else kind != "fixed"]
