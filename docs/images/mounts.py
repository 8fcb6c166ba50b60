"""Draw each mount with its axes and their signs: `python docs/images/mounts.py`.

The arcs come from the firmware's own geometry, so the signs are the ones that it uses.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from sunward.geometry.mount import Mount
from sunward_sim.config.load import Config

INK, GREY, PANEL = "#222222", "#9a9a9a", "#c9dcf2"
AXIS_COLORS = ("#c0392b", "#1e7d46")
UP = np.array([0.0, 0.0, 1.0])
HUB = 1.35 * UP
FACE_LENGTH = 1.85  # of the line that shows where the panel faces
ROLL, TIP = "+ rolls it to the west", "+ tips it to the south"
TURN = "a bearing; + is clockwise from above"
# Each mount's pose in the drawing, and what its axes do.
MOUNTS = {
    "tip-tilt": ((0, 25), (ROLL, TIP)),
    "az-el": ((180, 30), (TURN, "+ is steeper; 0 is flat")),
    "horizontal": ((0,), (ROLL,)),
    "polar": ((0,), (ROLL,)),
    "vertical": ((180,), (TURN,)),
    "inclination": ((25,), (TIP,)),
}
_BEARING, _HEIGHT = np.radians(150), np.radians(24)  # of the viewer
_RIGHT = np.array([-np.cos(_BEARING), np.sin(_BEARING), 0])
_ABOVE = np.array([np.sin(_BEARING), np.cos(_BEARING), 0]) * -np.sin(_HEIGHT) + UP * np.cos(_HEIGHT)


def seen(point):
    """A point (east, north, up) on the paper."""
    return np.array([point @ _RIGHT, point @ _ABOVE])


def line(axes, points, **style):
    axes.plot(*np.array([seen(point) for point in points]).T, **style)


def arrow(axes, start, end, color):
    style = {"arrowstyle": "-|>", "color": color, "lw": 1.6, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", seen(end), seen(start), arrowprops=style, zorder=6)


def ground(axes):
    for name, way in zip("NESW", ((0, 1, 0), (1, 0, 0), (0, -1, 0), (-1, 0, 0)), strict=True):
        way = np.array(way, dtype=float)
        line(axes, (0 * way, 1.2 * way), color=GREY, lw=0.8, zorder=0)
        axes.text(*seen(1.45 * way), name, color=INK, ha="center", va="center", zorder=0)
    line(axes, (0 * UP, HUB), color=GREY, lw=6, solid_capstyle="butt", zorder=1)


def panel(axes, normal):
    east = np.array([1.0, 0.0, 0.0])
    slope = np.cross(normal, east)
    corners = [HUB + x * east + 0.75 * y * slope for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    axes.fill(*np.array([seen(corner) for corner in corners]).T, fc=PANEL, ec=INK, zorder=2)
    line(axes, (HUB, HUB + FACE_LENGTH * normal), color=INK, lw=1, zorder=4)


def axis(axes, mount, pose, index):
    """The axis, dashed, and the arc along which it swings the panel's face."""
    color, faces = AXIS_COLORS[index], []
    for step in np.linspace(-24, 24, 17):
        angles = [angle + step * (place == index) for place, angle in enumerate(pose)]
        faces.append(np.array(mount.normal(angles)))
    along = np.cross(faces[8] - faces[0], faces[-1] - faces[8])
    along /= np.linalg.norm(along)
    reach = 1.15 if abs(along[2]) > 0.99 else 1.5
    line(axes, (HUB - reach * along, HUB + reach * along), color=color, ls="--", lw=1.6, zorder=3)
    arc = [HUB + FACE_LENGTH * face for face in faces]
    line(axes, arc[:-1], color=color, lw=1.6, zorder=5)
    arrow(axes, arc[-3], arc[-1], color)
    for sign, end, before in (("+", arc[-1], arc[-2]), ("−", arc[0], arc[1])):
        outward = seen(end) - seen(before)
        place = seen(end) + 0.14 * outward / np.linalg.norm(outward)
        axes.text(*place, sign, color=color, size=15, weight="bold", ha="center", va="center")


def draw(axes, name, pose, words):
    mount = Mount(Config({"mount.type": name, "site.latitude": 35, "site.longitude": 0}).values)
    axes.set(xlim=(-2.1, 2.1), ylim=(-1.5, 3.7), aspect="equal")
    axes.set_axis_off()
    axes.text(0, 3.4, name, ha="center", size=13, weight="bold", family="monospace")
    ground(axes)
    panel(axes, np.array(mount.normal(pose)))
    for index, text in enumerate(words):
        axis(axes, mount, pose, index)
        label = f"axis {index + 1}: {text}"
        axes.text(0, -0.95 - 0.27 * index, label, color=AXIS_COLORS[index], ha="center")


if __name__ == "__main__":
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "sunward", "font.size": 10})
    figure, grid = plt.subplots(2, 3, figsize=(11, 8.6))
    figure.subplots_adjust(0, 0, 1, 1, 0, 0)
    for axes, (name, (pose, words)) in zip(grid.flat, MOUNTS.items(), strict=True):
        draw(axes, name, pose, words)
    figure.savefig(Path(__file__).with_suffix(".svg"), metadata={"Date": None})
