"""Draw the figures of hardware.md and actuators.md. Run it as `python docs/images/hardware.py`."""

from math import cos, degrees, radians, sin
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.patches import Arc, Rectangle

from sunward_sim.boards.file import read_board

INK, RED, BLUE, GREEN = "#222222", "#c0392b", "#1f5fa8", "#1e7d46"

# Each part: its name, and the role of each of its wires with the part's own name for it.
INPUTS = (
    ("Actuator 1 encoder\ncircuit A or B", {"axis1_hall_a": "A", "axis1_hall_b": "B"}),
    ("Actuator 2 encoder\ncircuit A or B", {"axis2_hall_a": "A", "axis2_hall_b": "B"}),
    ("Anemometer, circuit A", {"wind": ""}),
    ("Rain contact, circuit A", {"rain": ""}),
    ("Snow contact, circuit A", {"snow": ""}),
    ("Emergency stop, circuit A", {"estop": ""}),
    ("Flat light sensor, circuit C", {"ghi": ""}),
    ("Panel light sensor, circuit C", {"poa": ""}),
)
OUTPUTS = (
    ("H-bridge 1\nenable pins to 3.3 V", {"axis1_a": "outward", "axis1_b": "homeward"}),
    ("H-bridge 2\nenable pins to 3.3 V", {"axis2_a": "outward", "axis2_b": "homeward"}),
    ("DS3231\non 3.3 V", {"sda": "SDA", "scl": "SCL"}),
)


class Sheet:
    def __init__(self, width, height):
        self.figure = plt.figure(figsize=(width / 2.6, height / 2.6))
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
        self.axes.set_axis_off()

    def text(self, x, y, text, align="center", color=INK, **style):
        self.axes.text(x, y, text, ha=align, va="center", color=color, **{"size": 10} | style)

    def wire(self, *points, color=INK, width=1.3, **style):
        self.axes.plot(*zip(*points, strict=True), color=color, lw=width, zorder=1, **style)

    def dot(self, x, y, size=4):
        self.axes.plot(x, y, "o", color=INK, ms=size)

    def box(self, x, y, width, height, text="", fill="#f3f3f3"):
        """Centred on x, y, and hiding the wires behind it."""
        corner = (x - width / 2, y - height / 2)
        self.axes.add_patch(Rectangle(corner, width, height, fc=fill, ec=INK, zorder=2))
        self.text(x, y, text)

    def inline(self, x, y, label):
        self.box(x, y, 1.0, 0.36, fill="white")
        self.text(x, y + 0.55, label)

    def ground(self, x, y):
        for step, half in enumerate((0.3, 0.19, 0.08)):
            self.wire((x - half, y - step / 9), (x + half, y - step / 9))

    def shunt(self, x, y, label, up=False):
        """A resistor or, with a value in F, a capacitor: from a wire to ground, or up to 3.3 V."""
        end = y + (1.3 if up else -1.3)
        middle = (y + end) / 2
        self.dot(x, y)
        if label.endswith("F"):
            for start, plate in ((y, middle + 0.09), (end, middle - 0.09)):
                self.wire((x, start), (x, plate))
                self.wire((x - 0.3, plate), (x + 0.3, plate))
        else:
            self.wire((x, y), (x, end))
            self.box(x, middle, 0.3, 0.75, fill="white")
        self.text(x + 0.4, middle, label, "left")
        self.text(x, end + 0.3, "3.3 V", color=RED) if up else self.ground(x, end)

    def clamp(self, x, y, label):
        """Two diodes that keep a wire between ground and 3.3 V."""
        self.wire((x, y - 1.3), (x, y + 1.3))
        self.dot(x, y)
        for middle in (y - 0.7, y + 0.7):
            tip = middle + 0.2
            self.axes.fill((x - 0.22, x + 0.22, x), (tip - 0.4, tip - 0.4, tip), color=INK)
            self.wire((x - 0.25, tip), (x + 0.25, tip))
        self.text(x + 0.4, y - 0.7, label, "left")
        self.text(x, y + 1.6, "3.3 V", color=RED)
        self.ground(x, y - 1.3)

    def save(self, name):
        self.figure.savefig(Path(__file__).with_name(f"{name}.svg"), metadata={"Date": None})


def wiring(board, title, prefix, five_volts):
    pins, sheet = read_board(board).pins, Sheet(26, 16)
    sheet.box(13, 8, 5, 14.6, fill="#e3f1e6")
    sheet.text(13, 14.7, title, weight="bold")
    for side, parts in ((-1, INPUTS), (1, OUTPUTS)):
        y = 13.6
        for name, wires in parts:
            pitch = 1.9 if "bridge" in name else 1.3
            span = pitch * (len(wires) - 1)
            sheet.box(13 + side * 9.9, y - span / 2, 5.6, span + 0.95, name)
            for role, label in wires.items():
                sheet.wire((13, y), (13 + side * 8, y))
                sheet.text(
                    13 + side * 2.3, y, f"{prefix}{pins[role]}", ("left", "", "right")[side + 1]
                )
                sheet.text(13 + side * 3.9, y + 0.3, role, color=BLUE, size=9)
                sheet.text(13 + side * 7.25, y, label, ("right", "", "left")[side + 1], size=9)
                if label.endswith("ward"):
                    sheet.shunt(18.5, y, "4.7k")
                y -= pitch
    sheet.box(22.9, 2.5, 5.6, 2, "5 V converter")
    for y, pin, label, color in (
        (3, five_volts, "through a Schottky diode", RED),
        (2, "GND", "", INK),
    ):
        sheet.wire((13, y), (21, y), color=color)
        sheet.text(15.3, y, pin, "right")
        sheet.text(17.8, y + 0.3, label, size=9)
    sheet.save(f"wiring-{board}")


def power():
    sheet = Sheet(28, 11.5)
    sheet.wire((2, 7), (2, 10), (26, 10), color=RED)
    sheet.wire((6.5, 10), (6.5, 7), (12.5, 7), color=RED)
    sheet.wire((20, 7), (12.5, 7), (12.5, 4), (20, 4), color=RED)
    sheet.wire((2, 5), (2, 1), (26, 1))
    sheet.box(2, 6, 3, 2.4, "24 V battery\nor supply")
    sheet.text(1.6, 7.6, "+", color=RED)
    sheet.inline(4.2, 10, "main fuse")
    sheet.inline(14.8, 10, "1 A fuse")
    sheet.box(19.5, 10, 4, 1.4, "5 V converter")
    sheet.box(25.3, 10, 4, 1.4, "board", "#e3f1e6")
    sheet.box(9.4, 7, 4.2, 1.8, "emergency stop,\nclosed contact 1", "#fbe3e0")
    sheet.wire((9.4, 6), (9.4, 4), linestyle="--")
    sheet.box(9.4, 3.8, 4.2, 1.8, "closed contact 2:\nestop to ground", "#fbe3e0")
    for number, y in ((1, 7), (2, 4)):
        sheet.inline(14.8, y, "motor fuse")
        sheet.box(19.5, y, 4, 1.8, f"H-bridge {number}\nwith 470 µF, TVS")
        for lead in (0.4, -0.4):
            sheet.wire((20, y + lead), (25, y + lead), color=BLUE)
        sheet.box(25.3, y, 4, 1.8, f"actuator {number}\nwith end switches")
    for x, y in ((6.5, 10), (12.5, 7)):
        sheet.dot(x, y)
    sheet.text(
        14, 0.5, "Ground: one wire from each bridge, and one from the converter, to this point"
    )
    sheet.dot(26, 1)
    sheet.ground(26, 0.6)
    sheet.wire((26, 1), (26, 0.6))
    sheet.save("power")


def inputs():
    sheet = Sheet(21, 11)
    for x, y, length, title, source in (
        (0, 8, 9.3, "A: contact or open collector", "to ground\nwhen on"),
        (10.7, 8, 9.3, "B: 5 V push-pull output", "5 V\nsignal"),
        (2, 2, 16, "C: 4-20 mA sensor", "loop\nreturn"),
    ):
        sheet.text(x + length / 2, y + 2.5, title, weight="bold")
        sheet.wire((x + 1, y), (x + length, y))
        sheet.box(x + 1.5, y, 2.2, 1.3, source)
        sheet.box(x + length, y, 1.1, 0.8, "pin", "#e3f1e6")
    sheet.shunt(3.3, 8, "4.7k", up=True)
    sheet.inline(5.6, 8, "1k")
    sheet.shunt(6.8, 8, "1 nF")
    sheet.inline(15.6, 8, "2.2k")
    sheet.shunt(17.3, 8, "3.3k")
    sheet.inline(6.2, 2, "50 mA fuse")
    sheet.shunt(7.8, 2, "100 Ω")
    sheet.inline(9.9, 2, "10k")
    sheet.clamp(11.4, 2, "BAT54S")
    sheet.inline(13.8, 2, "1k")
    sheet.shunt(15.2, 2, "100 nF")
    sheet.save("inputs")


def rs485():
    sheet = Sheet(21, 8)
    sheet.box(2.2, 3.7, 3.6, 6, fill="#e3f1e6")
    sheet.box(13, 3.7, 5, 6)
    sheet.text(1.3, 3.7, "board", weight="bold", rotation=90)
    sheet.text(13.9, 3.7, "3.3 V\ntransceiver", weight="bold")
    for y, role, label in ((5.5, "rs485_rx", "RO"), (4, "rs485_tx", "DI"), (2.5, "rs485_de", "DE")):
        sheet.wire((4, y), (10.5, y))
        sheet.text(5.3, y + 0.3, role, color=BLUE, size=9)
        sheet.text(10.7, y, label, "left")
    sheet.wire((9.7, 2.5), (9.7, 1.5), (10.5, 1.5))
    sheet.dot(9.7, 2.5)
    sheet.text(10.7, 1.5, "/RE", "left")
    sheet.shunt(7.4, 5.5, "10k", up=True)
    sheet.shunt(7.4, 2.5, "4.7k")
    for y, label in ((5.5, "A"), (2.5, "B")):
        sheet.wire((15.5, y), (18, y))
        sheet.text(18.2, y, f"bus {label}", "left")
    sheet.save("rs485")


def feedback():
    sheet = Sheet(26, 15)

    def title(x, y, text):
        sheet.text(x, y, text, weight="bold")

    def pin(x, y, role):
        sheet.box(x, y, 3.2, 0.8, role, "#e3f1e6")

    title(6, 14.4, "No feedback: two relays reverse the motor")
    sheet.box(10.2, 11.4, 3.2, 3, "actuator\nwith end\nswitches")
    for y, role, contact in ((12.4, "axis1_a", "relay 1"), (10.4, "axis1_b", "relay 2")):
        sheet.wire((2, y), (5.5, y))
        sheet.wire((5.5, y), (10, y), color=BLUE)
        pin(2, y, role)
        sheet.box(5.9, y, 3, 1.7, f"{contact}\nNO to +\nNC to ground")
        sheet.text(8, y + 0.3, "COM", size=9)

    title(19.5, 14.4, "Potentiometer")
    sheet.wire((15.5, 13.3), (15.5, 8.9))
    sheet.text(15.5, 13.6, "3.3 V", color=RED)
    sheet.ground(15.5, 8.9)
    for y, height, label in ((12.6, 0.75, "1k"), (11.1, 1.4, "10k"), (9.6, 0.75, "1k")):
        sheet.box(15.5, y, 0.3, height, fill="white")
        sheet.text(15.1, y, label, "right")
    sheet.wire((15.7, 11.1), (24, 11.1))
    sheet.text(16.7, 11.4, "wiper", size=9)
    sheet.shunt(18.3, 11.1, "1M")
    sheet.shunt(20.4, 11.1, "10 nF")
    pin(24, 11.1, "axis1_pot")

    title(6, 7.3, "Reed contact and limit switches")
    for y, part, role in (
        (5.8, "reed contact", "axis1_hall_a"),
        (4, "home switch", "axis1_home"),
        (2.2, "far switch", "axis1_far"),
    ):
        sheet.wire((0.8, y - 0.5), (0.8, y), (10, y))
        sheet.ground(0.8, y - 0.5)
        sheet.box(3.1, y, 2.8, 0.9, part)
        sheet.box(6.6, y, 2.2, 0.9, "circuit A", "white")
        pin(10.2, y, role)

    title(19.5, 7.3, "Inclinometer, on the panel")
    for y, part, wires in (
        (5.2, "MPU6050\nVCC, AD0: 3.3 V", (("SDA", "sda"), ("SCL", "scl"))),
        (2.2, "WitMotion\non RS-485", (("A", "transceiver A"), ("B", "transceiver B"))),
    ):
        sheet.box(16.3, y, 4, 2.2, part)
        for offset, (label, role) in zip((0.55, -0.55), wires, strict=True):
            sheet.wire((17, y + offset), (24, y + offset))
            sheet.text(19, y + offset + 0.3, label, size=9)
            pin(24, y + offset, role)
    sheet.save("feedback")


def linkage():
    sheet = Sheet(20, 15)
    axis, fixed, tilt = (9, 10.5), (9, 2), radians(20)

    def along(distance):
        return axis[0] + distance * cos(tilt), axis[1] + distance * sin(tilt)

    rod = along(4.2)
    sheet.wire((9, 0.6), axis, color="#bbbbbb", width=14)
    sheet.wire((5, 0.4), (13, 0.4), width=2)
    sheet.wire(along(-7.5), along(8), color="#bbbbbb", width=10)
    sheet.text(3, 9.1, "array")
    barrel = tuple(
        (2 * low + high) / 3 + (high - low) / 5 for low, high in zip(fixed, rod, strict=True)
    )
    sheet.wire(fixed, barrel, color="#e8b9b3", width=16)
    for ends, color in (((axis, fixed), BLUE), ((axis, rod), GREEN), ((fixed, rod), RED)):
        sheet.wire(*ends, color=color, width=2.5)
    for point in (axis, fixed, rod):
        sheet.dot(*point, size=10)
    sheet.text(8.6, 11.3, "axis", "right")
    sheet.text(8.4, 2, "fixed pin", "right")
    sheet.text(12.9, 12.7, "rod pin")
    sheet.text(8.4, 6, "base_mm", "right", BLUE, weight="bold")
    sheet.text(10.7, 11.9, "arm_mm", color=GREEN, weight="bold", rotation=degrees(tilt))
    sheet.text(11.8, 6.6, "pin to pin:", "left", RED)
    lengths = "reference_mm  at reference_deg\nretracted_mm  fully in (home)"
    sheet.text(11.8, 5.3, lengths + "\nstroke_mm  from there to fully out", "left", RED)
    sheet.wire(axis, (18.5, axis[1]), linestyle="--", width=1)
    sheet.axes.add_patch(Arc(axis, 13.6, 13.6, theta2=degrees(tilt)))
    sheet.text(16, 11.7, "reference_deg", "left", weight="bold")
    sheet.text(17.7, 10.1, "level")
    sheet.text(10, 14.4, "Seen along the axis. Measure from centre to centre.")
    sheet.save("linkage")


if __name__ == "__main__":
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "sunward"})
    wiring("pico", "Any Pico or Pico 2", "GP", "VSYS")
    wiring("esp32-devkit", "ESP32 DevKitC", "GPIO", "5V")
    wiring("esp32-s3", "ESP32-S3-DevKitC-1", "GPIO", "5V")
    power()
    inputs()
    rs485()
    feedback()
    linkage()
