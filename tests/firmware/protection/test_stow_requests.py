"""Who asks for which stow, and for how long."""

import pytest

from sunward.protection import priorities as why
from sunward.protection.requests import Requests
from sunward.protection.stows import Stows
from tests.firmware.protection import stored

NONE = Stows([])


def test_each_kind_gives_its_reason_and_the_highest_is_in_force():
    stows = NONE
    for kind, reason in (
        ("cleaning", why.MANUAL),
        ("snow", why.SNOW),
        ("hail", why.HAIL),
        ("wind", why.WIND),
    ):
        before, stows = stows.reasons, stows.added("mqtt", kind, 0)
        assert (stows.reasons, stows.order(False)) == (before + reason, kind)
        assert stows.order(True) == ("manual" if kind == "cleaning" else kind)
    assert NONE.reasons == 0


@pytest.mark.parametrize(
    ("source", "kind", "may"),
    [
        ("console", "hail", True),
        ("buttons", "hail", True),
        ("mqtt", "hail", False),
        ("remote", "hail", False),
        ("console", "snow", False),
    ],
)
def test_only_hail_that_was_asked_for_at_the_array_may_outrank_wind(source, kind, may):
    assert NONE.added(source, kind, 0).hail_may_outrank_wind() == may


@pytest.mark.parametrize(("left_s", "stored_s"), [(0, 0), (1, 120), (120, 120), (121, 240)])
def test_a_reset_never_shortens_a_stow(left_s, stored_s):
    assert Stows([("wind", "mqtt", left_s)]).memory() == (("wind", "mqtt", stored_s),)


def test_a_stow_ends_when_its_time_has_run_out_and_one_with_no_time_never_does():
    stows = Stows([("hail", "mqtt", 60), ("snow", "mqtt", 1), ("wind", "console", 0)])
    assert stows.after(0).rows == stows.rows
    assert stows.after(59).rows == (("hail", "mqtt", 1), ("wind", "console", 0))
    assert stows.after(60).rows == stows.after(9999).rows == (("wind", "console", 0),)


@pytest.mark.parametrize(
    ("first_s", "second_s", "added_s"), [(60, 90, 90), (90, 60, 90), (0, 60, 0), (60, 0, 0)]
)
def test_adding_never_shortens_a_stow_but_stating_does(first_s, second_s, added_s):
    stows = NONE.added("mqtt", "hail", first_s)
    assert stows.added("mqtt", "hail", second_s).of("mqtt") == {"hail": added_s}
    assert stows.stated("mqtt", "hail", second_s).of("mqtt") == {"hail": second_s}


def test_a_source_releases_only_its_own():
    stows = Stows([(kind, by, 0) for kind in ("hail", "wind") for by in ("buttons", "mqtt", "web")])
    left = stows.released("mqtt", ["wind"])
    assert set(stows.rows) - set(left.rows) == {("wind", "mqtt", 0)}
    assert {by for _, by, _ in stows.released("mqtt").rows} == {"buttons", "web"}


@pytest.mark.parametrize(("source", "owns"), [("mqtt", True), ("web", True), ("console", False)])
def test_a_stow_that_was_stored_without_its_links_name_belongs_to_any_link(source, owns):
    assert bool(Stows([("wind", "remote", 0)]).of(source)) == owns


def test_another_holder_of_the_same_kind_is_named():
    stows = Stows([("hail", "buttons", 0), ("snow", "mqtt", 0), ("wind", "web", 0)])
    assert stows.other_holder("snow", "console") == "mqtt"
    assert stows.other_holder("snow", "mqtt") == stows.other_holder("cleaning", "mqtt") == ""


@pytest.mark.parametrize(
    ("source", "seconds", "left"),
    [
        ("console", 0, {"snow", "cleaning"}),
        ("mqtt", 0, {"wind", "snow", "cleaning"}),  # a link ends a wind stow only by saying so
        ("console", 60, {"wind", "hail", "snow", "cleaning"}),
    ],
)
def test_a_later_stow_replaces_the_sources_own_that_would_hide_it(source, seconds, left):
    stows = Stows([(kind, source, 0) for kind in ("wind", "hail", "cleaning")])
    assert set(stows.stated(source, "snow", seconds).of(source)) == left


def test_a_timed_stow_is_not_replaced_by_a_lower_one():
    stows = NONE.added("console", "hail", 1).stated("console", "snow", 0)
    assert stows.of("console") == {"hail": 1, "snow": 0}


def test_a_cleaning_stow_heads_for_its_pose_once_and_not_again_after_a_reset():
    requests = Requests(stored.flash().values)
    requests.hold(NONE.added("console", "cleaning", 0))
    assert requests.heads_for_cleaning
    assert not Requests(stored.flash(requests.memory()).values).heads_for_cleaning
    requests.cancel_move()
    requests.hold(requests.stows)
    assert not requests.heads_for_cleaning
    requests.hold(requests.stows.added("mqtt", "wind", 0))
    assert (requests.order, requests.heads_for_cleaning) == ("wind", False)
    requests.hold(requests.stows.released("mqtt"))
    assert requests.heads_for_cleaning


@pytest.mark.parametrize("commissioned", [True, False])
@pytest.mark.parametrize("halted", [True, False])
def test_holding_still_ends_a_halt_only_on_a_new_board(commissioned, halted):
    requests = Requests(stored.flash({"commissioned": commissioned, "halted": halted}).values)
    requests.hold_still()
    assert requests.manual and requests.stopped
    assert requests.halted == (halted and commissioned)
