"""The topic `wind`, on which a weather station gives a speed in m/s."""

from sunward.console.common import number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.tasks import WifiLink


def take_reading(wifi: "WifiLink", payload: bytes, fresh: bool) -> None:
    """A retained or late reading can start a stow. It never counts as a calm or a sign of life."""
    try:
        speed_m_s = number(payload.decode())
    except ValueError:  # a UnicodeError is one too
        speed_m_s = None
    if fresh:
        wifi.orders.hear_station(speed_m_s)
    elif speed_m_s and speed_m_s >= wifi.status.settings()["wind.gust_m_s"]:
        wifi.orders.wind_alarm(None, "an old reading of %.1f m/s" % speed_m_s)
