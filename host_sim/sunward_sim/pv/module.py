"""A PV module's datasheet, from the settings or from pvlib's CEC table."""

import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cache
from typing import Any

import pandas as pd
import pvlib

from sunward_sim.errors import InputError


@dataclass(frozen=True)
class Module:
    """The `module.*` settings of the same names."""

    power_w: float
    vmp_v: float
    imp_a: float
    voc_v: float
    isc_a: float
    efficiency: float
    cells: int
    noct_c: float
    power_pct_c: float
    voc_pct_c: float
    isc_pct_c: float

    def check_curve(self) -> None:
        """Refuse voltages and currents that no module of this rating has."""
        for peak, end, names in (
            (self.vmp_v, self.voc_v, ("vmp_v", "voc_v")),
            (self.imp_a, self.isc_a, ("imp_a", "isc_a")),
        ):
            if not end / 2 < peak < end:
                raise InputError(
                    f"module.{names[0]} must be between half and all of module.{names[1]} "
                    f"({end:g}), not {peak:g}"
                )
        peak_w = self.vmp_v * self.imp_a
        if abs(peak_w / self.power_w - 1) > 0.1:
            raise InputError(
                f"module.vmp_v times module.imp_a ({peak_w:.0f} W) must be within 10% of "
                f"module.power_w ({self.power_w:g}); take them all from one datasheet"
            )


def read_module(values: Mapping[str, Any]) -> Module:
    if values["module.name"]:
        return named_module(values["module.name"])
    return Module(*(values["module." + field.name] for field in fields(Module)))


@cache
def named_module(name: str) -> Module:
    """Letter case, spaces and punctuation in the name do not matter."""
    table = _cec_table()
    if name not in table:
        names = {_plain(column): column for column in table.columns}
        if _plain(name) not in names:
            raise InputError(
                f"module.name {name!r} is not in pvlib's CEC table; {_suggest(name, names)}"
            )
        name = names[_plain(name)]
    row = table[name]
    return Module(
        power_w=row["STC"],
        vmp_v=row["V_mp_ref"],
        imp_a=row["I_mp_ref"],
        voc_v=row["V_oc_ref"],
        isc_a=row["I_sc_ref"],
        efficiency=row["STC"] / (1000 * row["A_c"]),
        cells=row["N_s"],
        noct_c=row["T_NOCT"],
        power_pct_c=row["gamma_r"],
        voc_pct_c=100 * row["beta_oc"] / row["V_oc_ref"],
        isc_pct_c=100 * row["alpha_sc"] / row["I_sc_ref"],
    )


@cache
def _cec_table() -> pd.DataFrame:
    table: pd.DataFrame = pvlib.pvsystem.retrieve_sam("CECMod")
    return table


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()


def _suggest(name: str, names: Mapping[str, str]) -> str:
    words = [_plain(word) for word in name.split()]
    near = [key for key in names if all(word in key for word in words)]
    near = near or difflib.get_close_matches(_plain(name), names, cutoff=0.7)
    if near:
        return "did you mean " + " or ".join(names[key] for key in near[:3]) + "?"
    return "leave it empty and give the datasheet's values as module.power_w and so on"
