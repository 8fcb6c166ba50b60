"""The page's side of the board: it streams one compressed file, and answers console lines.

link         puts the parts together, and steps them
server       a few connections, none of which can hold up the loop
request      the parser, and its limits
routes       the three addresses, and what other sites are refused
login        the password, and the tokens that it earns
jobs         console lines, which run whether or not their client reads
permissions  which lines the page may give, and when
commands     the lines that differ from the console's, or are the page's own
jog, history, button, access_point
"""

from sunward.compat import const

PORT = 80
SOURCE = "web"  # of the page's stows
_TICKS_MASK = const(0x3FFFFFFF)


def elapsed_ms(now_ticks: int, then_ticks: int) -> int:
    return (now_ticks - then_ticks) & _TICKS_MASK
