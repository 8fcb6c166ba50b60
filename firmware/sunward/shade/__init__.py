"""Tracking among other rows or under a skyline. It holds for every strategy."""

from sunward.compat import load
from sunward.tracking import Tracking

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.conditions import Conditions
    from sunward.faults import Faults
    from sunward.geometry import Target
    from sunward.geometry.mount import Mount
    from sunward.settings.tables import Values
    from sunward.shade.horizon import Horizon
    from sunward.shade.rows import Rows


class ShadedTracking(Tracking):
    def __init__(self, values: "Values", mount: "Mount", faults: "Faults") -> None:
        super().__init__(values, mount, faults)
        self._rows: Rows | None = None
        self._horizon: Horizon | None = None
        self._hidden = False
        if values["rows.ground_cover"] and values["rows.backtrack"]:
            self._rows = load("sunward.shade.rows").Rows(values, mount)
        if values["site.horizon_deg"] and values["site.latitude"] is not None:
            self._horizon = load("sunward.shade.horizon").Horizon(values, mount)

    def stand_at(self, angles: "list[float]") -> None:
        super().stand_at(angles)
        self._angles = angles

    def target(self, conditions: "Conditions") -> "Target | None":
        sun, utc = conditions.sun, conditions.utc
        assert sun and utc is not None
        if self._horizon:
            hidden = self._horizon.worth_resting(sun, utc, self._hidden)
            if hidden or self._hidden:
                self.strategy.resting = self._hidden = hidden
            if hidden:
                return self._horizon.rest(self._angles)
        target = super().target(conditions)
        if self._rows:
            return self._rows.limit(target, self._angles[0], sun, conditions.now)
        return target
