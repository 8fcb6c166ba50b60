"""The PIO programs that count pulses. Neither can stall, so both count through flash writes."""

import rp2

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rp2.asm_pio import *


@rp2.asm_pio(autopush=True, push_thresh=30)
def edges() -> None:
    """X counts down at each rising edge. A level must hold for 32 cycles."""
    label("low")
    wait(0, pin, 0)
    set(y, 15)
    label("stays_low")
    jmp(pin, "low")
    jmp(y_dec, "stays_low")
    label("high")
    wait(1, pin, 0)
    set(y, 15)
    label("stays_high")
    jmp(pin, "still_high")
    jmp("high")
    label("still_high")
    jmp(y_dec, "stays_high")
    jmp(x_dec, "low")


@rp2.asm_pio(out_shiftdir=rp2.PIO.SHIFT_RIGHT)
def quadrature() -> None:
    """Keeps `count << 2 | state` in OSR and offers it to the FIFO at every turn.

    A state is the two pins' levels, accepted once two samples 15 cycles apart agree. The count
    falls when the lower pin leads. The program fills the block's 32 words, which puts its jump
    table at address 0.
    """
    # Indexed by old state << 2 | new state. The last two entries are the code they would jump to.
    for target in "=-+=+==--==+=+":
        jmp(target)
    label("-")
    jmp(y_dec, "=")
    label("=")
    wrap_target()
    mov(isr, y)
    in_(x, 2)
    mov(osr, isr)
    label("sample")
    mov(isr, osr)
    push(noblock)
    mov(y, x)
    in_(pins, 2)
    mov(x, isr)
    jmp(x_not_y, "changing")
    out(isr, 2)
    in_(x, 2)
    mov(y, osr)
    mov(pc, isr)
    label("changing")
    jmp("sample").delay(8)
    label("+")  # the PIO can only decrement
    mov(y, invert(y))
    jmp(y_dec, "restore")
    label("restore")
    mov(y, invert(y))
