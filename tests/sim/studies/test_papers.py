import importlib

import pytest

from sunward_sim.studies import papers


def reproduced(name, folder):
    study = importlib.import_module(f"{papers.__name__}.{name}").STUDY
    return {row["quantity"]: row for row in study.beside_ours(folder)["results"]}


def test_all_of_ghardaias_table_1(tmp_path):
    cells = reproduced("ghardaia", tmp_path)
    assert len(cells) == 24
    for name, cell in cells.items():
        assert cell["ours"] == pytest.approx(cell["printed"], abs=0.01 if "cosine" in name else 1)


def test_monastirs_tilts_come_near_under_a_real_sky_but_not_its_gains_as_stated(tmp_path):
    rows = reproduced("monastir", tmp_path)
    for name, row in rows.items():
        if name.startswith("Best"):
            assert row["ours"] == pytest.approx(row["printed"], abs=6), name
    assert rows["Gain of two axes, summer solstice, %"]["as_stated"] == pytest.approx(95, abs=3)


@pytest.mark.long
def test_lisbons_gain(weather_dir):
    assert reproduced("lisbon", weather_dir)["Gain of two axes, %"]["ours"] == pytest.approx(
        33, abs=2
    )


@pytest.mark.long
def test_poznans_net_gain_is_below_its_gross(weather_dir):
    rows = reproduced("poznan", weather_dir)
    assert rows["Best tilt under an isotropic sky, °"]["ours"] == pytest.approx(25, abs=1)
    for month in ("May", "June", "July"):
        assert (
            0 < rows[f"Net gain in {month}, %"]["ours"] < rows[f"Gross gain in {month}, %"]["ours"]
        )


@pytest.mark.long
def test_koreas_threshold_gains_on_dim_days(weather_dir):
    assert reproduced("korea", weather_dir)["threshold over program, a dim day, %"]["ours"] > 0
