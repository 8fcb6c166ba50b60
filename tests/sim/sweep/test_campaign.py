"""Ranking and resuming, with a table in place of the simulator."""

import pickle
from dataclasses import replace

import pytest

from sunward_sim.config.load import Config
from sunward_sim.sweep import campaign, grid
from sunward_sim.sweep.job import Failure
from sunward_sim.sweep.journal import Journal
from sunward_sim.weather.source import load_weather

BAND = "strategy.dead_band_deg"


class Runner:
    """A run nets 100 kWh, plus its gust limit, less its dead band; twice that in `bright`."""

    def __init__(self, odd=None, stop_after=None):
        self.odd, self.stop_after, self.ran = odd or {}, stop_after, 0

    def __call__(self, work, tasks):
        for index, (weather, job) in reversed(list(enumerate(tasks))):
            if self.ran == self.stop_after:
                raise KeyboardInterrupt
            self.ran += 1
            values, odd = job.config.values, self.odd.get((weather.name, job.config.values[BAND]))
            net = (100 + values["wind.gust_m_s"] - values[BAND]) * (1 + (weather.name == "bright"))
            summary = {"net_kwh": net, "motor_starts": 60 / values[BAND], "faults": []}
            summary |= {"violations": [], "hours_in_state": {"wind": 2, "snow": 1, "night": 9}}
            summary |= {"wind_force_max_n": 10 * net, "exposed_s": 0, "over_rating": []}
            yield index, odd if isinstance(odd, Failure) else summary | (odd or {})


@pytest.fixture(scope="module")
def sites():
    weather, config = load_weather(None, Config())
    weathers = replace(weather, name="dull"), replace(weather, name="bright", ghi=2 * weather.ghi)
    return [campaign.Site(each, config, weather.start, 1440) for each in weathers]


@pytest.fixture
def sweep(sites, tmp_path):
    def run(runner, *varied, sites=sites):
        combinations = grid.combinations(varied or [BAND + "=4,1,2"])
        return campaign.sweep(sites, combinations, Journal(tmp_path / "runs.jsonl"), runner)

    return run


def bands(found):
    return [row["settings"][BAND] for row in found["ranking"]]


def test_combinations_are_ranked_by_their_mean_over_the_files(sweep):
    found = sweep(Runner())
    assert bands(found) == [1, 2, 4]
    best = found["best"]
    assert (best["net_kwh"], best["motor_starts"], best["hours_stowed"]) == (175.5, 60, 3)
    assert [run["net_kwh"] for run in best["by_weather"]] == [117, 234]
    assert best["wind_force_max_n"] == 2340  # the worst, and not the mean


def test_passing_a_rating_on_any_file_rules_a_combination_out(sweep):
    found = sweep(Runner({("dull", 1): {"over_rating": ["force_n"]}}))
    assert found["ranking"][0]["ruled_out"] == ["passes structure.force_n"]
    assert found["best"]["settings"] == {BAND: 2}


def test_a_looser_wind_limit_may_lead_but_is_never_the_best(sweep):
    found = sweep(Runner(), "wind.gust_m_s=15,18,25")
    assert found["ranking"][0]["ruled_out"] == ["loosens wind.gust_m_s"]
    assert found["best"]["settings"] == {"wind.gust_m_s": 18}
    assert sweep(Runner(), "wind.gust_m_s=20,25")["best"] is None


def test_a_violation_or_fault_on_any_file_rules_a_combination_out(sweep):
    odd = {("dull", 1): {"violations": ["hit a stop"]}, ("bright", 2): {"faults": ["stall"]}}
    assert sweep(Runner(odd))["best"]["settings"] == {BAND: 4}


def test_a_failed_run_is_reported_and_alone_tried_again(sweep):
    found = sweep(Runner({("dull", 1): Failure("broke")}))
    assert found["failed"] == [{"weather": "dull", "settings": {BAND: 1}, "error": "broke"}]
    assert bands(found) == [2, 4]
    again = Runner()
    assert (bands(sweep(again)), again.ran) == ([1, 2, 4], 1)


def test_no_password_leaves_the_machine_or_enters_the_journal(sweep, sites, tmp_path):
    sent = []

    def runner(work, tasks):
        sent.append(pickle.dumps(tasks))
        yield from Runner()(work, tasks)

    config = sites[0].config.changed({"wifi.password": "open sesame"})
    assert len(sweep(runner, sites=[replace(sites[0], config=config)])["ranking"]) == 3
    assert b"sesame" not in sent[0] + (tmp_path / "runs.jsonl").read_bytes()


def test_an_interrupted_sweep_resumes_past_a_torn_line(sweep, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        sweep(Runner(stop_after=4))
    journal = tmp_path / "runs.jsonl"
    journal.write_bytes(b"[]\n\xff\n" + journal.read_bytes()[:-20])
    rest = Runner()
    resumed = sweep(rest)
    assert (rest.ran, resumed["resumed"]) == (3, 3)
    assert sweep(Runner())["resumed"] == 6
    journal.unlink()
    assert resumed["ranking"] == sweep(Runner())["ranking"]


def test_nothing_is_reused_once_anything_that_matters_has_changed(sweep, sites, tmp_path):
    board = tmp_path / "board.toml"
    board.write_text("one")
    site = replace(sites[0], config=sites[0].config.changed({"board.name": str(board)}))
    sweep(Runner(), sites=[site])
    for change in (
        {"minutes": 60},
        {"config": site.config.changed({"array.modules": 2})},
        {"weather": replace(site.weather, wind_speed=site.weather.wind_speed + 1)},
    ):
        assert sweep(Runner(), sites=[replace(site, **change)])["resumed"] == 0
    assert sweep(Runner(), sites=[site])["resumed"] == 3
    board.write_text("two")
    assert sweep(Runner(), sites=[site])["resumed"] == 0
