"""`help`."""

from sunward.console.common import LONGEST_QUOTE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.console import Reply
    from sunward.services import Services

_HELP = (
    ("status [json]", "state, time, angles and faults"),
    ("sensors", "what each sensor reads"),
    ("sun", "where the sun is; sunrise and sunset"),
    ("time [ISO]", "show the clock, or set it: time 2027-06-21T12:00:00Z"),
    ("get [NAME]", "settings: all, a section, one, or changes"),
    ("set NAME VALUE", "change a setting until the next reset"),
    ("save", "keep the changed settings"),
    ("auto", "track; ends a halt, manual control and every ordered stow"),
    ("goto ANGLE1 [ANGLE2]", "hold these axis angles; - leaves an axis be"),
    ("jog AXIS DEGREES", "move axis 1 or 2 by up to 20 degrees, and hold"),
    ("stop", "end a move at once and hold there; protection still acts"),
    ("home", "find the home position"),
    ("stow [KIND] [DURATION]", "for wind (the default), snow, hail or cleaning: stow hail 2h"),
    ("release KIND", "end the console's stow of this kind, and leave the others"),
    ("halt", "stop everything, even a stow, until auto"),
    ("clear", "forget the faults and try again"),
    ("calibrate [1|2|wiring|status]", "measure the axes, or only check their wiring"),
    ("answer [WORDS]", "reply to calibrate's question"),
    ("checklist [STEP]", "the last step of commissioning that was passed"),
    ("mark", "note that the array faces the sun now"),
    ("align [check|forget]", "solve for the frame from three or more marks, and save"),
    ("log [N|all]", "the last events; 20 if no number is given"),
    ("version", "the firmware and the board"),
    ("maintenance [on|off]", "when on, firmware stopped at the REPL stays stopped"),
    ("reboot", "restart the board"),
    ("help [COMMAND]", "this list"),
)


def usage(name: str) -> str:
    return [form for form, _ in _HELP if form.split()[0] == name][0]


def do_help(services: "Services", words: "list[str]") -> "Reply":
    rows = [row for row in _HELP if not words or row[0].split()[0] == words[0].lower()]
    if not rows:
        raise ValueError("there is no command " + words[0][:LONGEST_QUOTE])
    for row in rows:
        yield "%-31s %s" % row
