"""Which of the two firmware files runs. One small file says so, and is replaced in one step.

    phase       at a reset                                              next phase
    settled     run the slot
    armed       run the other slot, once                                trial
    trial       the other was never accepted: delete it, run the slot   failed
    probation   run the slot; after three crashes, go back instead      relapsed
    failed, relapsed    as settled; they say how the last update ended

Each step can be repeated, so a power cut may come between any two.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward_hal.board import Files
    from sunward_hal.launcher.bundle import Bundle

RECORD = "slots"
FIRST_SLOT = "firmware-a"
SECOND_SLOT = "firmware-b"
FRESH_RECORD = b"settled firmware-a 0"
UNPACKED = "/unpacked"  # the member that names those which belong in the data folder
BUILD_ID = "build_id"
TRIAL_MS = 300000
_PIECE_BYTES = 4096
_RELAPSE_CRASHES = 3  # as for safe mode, which has no network and so takes no update


class Slots:
    def __init__(self, files: "Files") -> None:
        self._files = files
        self._phase, self._slot, self._count = "settled", FIRST_SLOT, 0

    def choose(self) -> str:
        """Call once after each reset. Returns the name of the file to run."""
        files = self._files
        record = files.read(RECORD)
        if not record:
            raise OSError("flashing was not finished; repeat sunward flash")
        self._phase, self._slot, count = record.decode().split()
        self._count = int(count)
        if self._phase == "armed":
            try:
                self._store("trial", self._slot, self._count)
                return self._spare()
            except OSError:  # a trial that is not on record could be repeated for ever
                pass
        if self._phase in ("armed", "trial"):
            self._go_back("failed", self._slot, "the new one was not accepted")
        elif self._phase == "probation" and (
            files.size("crashes") >= _RELAPSE_CRASHES or not files.size(self._slot)
        ):
            self._go_back("relapsed", self._spare(), "the new one kept crashing")
        return self._slot

    def unpack(self, bundle: "Bundle") -> None:
        """Put the settings that came with this firmware in force."""
        files, build_id = self._files, bundle.contents("/data/" + BUILD_ID)
        if files.read(BUILD_ID) == build_id:
            return
        files.remove(BUILD_ID)  # it is there only while all the rest are that build's
        for name in bundle.contents(UNPACKED).decode().split():
            path = "/data/" + name
            for offset in range(0, bundle.stat(path)[6] or 1, _PIECE_BYTES):
                store = files.append if offset else files.write
                store(name, bundle.contents(path, offset, _PIECE_BYTES))
        files.write(BUILD_ID, build_id)

    def update_phase(self) -> str:
        return self._phase

    def trials_armed(self) -> int:
        return self._count

    def spare_bytes(self) -> int:
        return self._files.size(self._spare())

    def clear_spare(self) -> str:
        """Give up the firmware before this one. Returns the name of the file for the next."""
        if self._phase == "trial":
            raise ValueError("an earlier update is still on trial")
        self.end_probation()
        self._files.remove(self._spare())
        return self._spare()

    def arm_trial(self) -> None:
        self._files.remove("crashes")  # they are this firmware's
        self._store("armed", self._slot, self._count + 1)

    def end_trial(self) -> None:
        """Accept the firmware that is running."""
        if self._phase != "trial":
            raise ValueError("no update is on trial")
        self._store("probation", self._spare(), self._count)

    def end_probation(self) -> None:
        self._store("settled", self._slot, self._count)

    def _spare(self) -> str:
        return SECOND_SLOT if self._slot == FIRST_SLOT else FIRST_SLOT

    def _store(self, phase: str, slot: str, count: int) -> None:
        self._files.write(RECORD, ("%s %s %d" % (phase, slot, count)).encode())
        self._phase, self._slot, self._count = phase, slot, count

    def _go_back(self, phase: str, slot: str, why: str) -> None:
        self._phase, self._slot = phase, slot
        try:
            self._files.remove(self._spare())  # first, as the rest may need its room
            self._files.remove("crashes")
            self._store(phase, slot, self._count)
            self._files.append("log", ("- update back on the old firmware: %s\n" % why).encode())
        except OSError:  # the next reset comes to the same choice
            pass
