import pandas as pd
import pvlib
import pytest

SITE = ("--set", "site.latitude=-33.9", "--set", "site.longitude=151.2")


@pytest.fixture
def truth(tmp_path):
    """Write three clear days on a 30° plane in Sydney; give both planes' kWh/m² by pvlib."""
    times = pd.date_range("2026-03-01T14:05Z", periods=3 * 144, freq="10min")
    place = pvlib.location.Location(-33.9, 151.2)
    sun, sky = place.get_solarposition(times), place.get_clearsky(times)
    seen = sun["apparent_zenith"], sun["azimuth"]
    fixed, tracker = (
        pvlib.irradiance.get_total_irradiance(
            *plane, *seen, sky["dni"], sky["ghi"], sky["dhi"], 1390, albedo=0.2, model="perez"
        )["poa_global"].fillna(0)
        for plane in ((30, 0), seen)
    )
    log = pd.DataFrame({"poa_global": fixed.round(1), "temp_air": 22.0})
    log.to_csv(tmp_path / "log.csv", index_label="time")
    return fixed.sum() / 6000, tracker.sum() / 6000


def test_a_log_gives_the_trackers_light_and_a_csv_of_it(cli, truth):
    found = cli("predict", "log.csv", "--tilt", 30, *SITE, "--csv", "out.csv", "--json").json
    assert found["azimuth_deg"] == 0
    assert found["fixed"]["poa_kwh_m2"] == pytest.approx(truth[0], rel=0.002)
    assert found["tracker"]["poa_kwh_m2"] == pytest.approx(truth[1], rel=0.05)
    rows = pd.read_csv("out.csv")
    assert rows["ac_w"].sum() / 6000 == pytest.approx(found["tracker"]["ac_kwh"], rel=0.001)


def test_a_fixed_mounts_settings_describe_the_plane(cli, truth):
    fixed = ("--set", "mount.type=fixed", "--set", "mount.tilt_deg=30")
    shown = cli("predict", "log.csv", *SITE, *fixed, "--mount", "polar").out
    assert "ideal polar mount" in shown
    assert "Fixed 30° toward 0°" in shown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (SITE, "--tilt 30"),
        (("--tilt", 30), "site.latitude"),
        ((*SITE, "--tilt", "nan"), "--tilt must be from 0 to 90"),
        ((*SITE, "--tilt", 30, "--azimuth", -10), "--azimuth must be"),
        ((*SITE, "--tilt", 30, "--mount", "dish"), "two-axis, polar"),
        ((*SITE, "--tilt", 30, "--csv", "log.csv"), "also an input"),
    ],
)
def test_bad_input_gets_one_message(cli, truth, arguments, message):
    outcome = cli("predict", "log.csv", *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
