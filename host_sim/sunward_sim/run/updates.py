"""Lets a simulated tracker take updates: its slots, its key, and the end of a trial."""

from sunward.network.update import KEY_FILE
from sunward.storage.records import pack_json, unpack_json
from sunward_hal.launcher.slots import TRIAL_MS
from sunward_sim.config.load import Config
from sunward_sim.hardware.launcher import SimulatedLauncher, install
from sunward_sim.run.rig import Rig

_LOOK_MS = 1000
_TICKS = 2**30


class Updates:
    """Make it before the rig's next start."""

    def __init__(self, rig: Rig, config: Config, key: bytes) -> None:
        self._rig = rig
        records = {"settings": pack_json("settings", config.for_board)}
        records["wiring"] = pack_json("wiring", rig.wiring)
        install(rig.plant.files, records | config.strategy_files | config.link_files)
        rig.plant.files.write(KEY_FILE, key)
        rig.before_boot = self._launch

    def _launch(self) -> None:
        rig, radio = self._rig, self._rig.plant.radio
        launcher = radio.started_by = SimulatedLauncher(rig.plant.files)
        launcher.start()
        rig.wiring = unpack_json("wiring", rig.plant.files.read("wiring") or b"")
        # By the network's time, as the computer that must answer is no faster for `--speed`.
        began_ticks = radio.ticks_ms()

        def watch_trial() -> None:
            if radio.started_by is not launcher or launcher.update_phase() != "trial":
                return
            if (radio.ticks_ms() - began_ticks) % _TICKS < TRIAL_MS:
                rig.at(rig.timer.ms + _LOOK_MS, watch_trial)
            else:
                rig.board.reset()

        watch_trial()
