"""The HTML reports on a phone."""

import pytest

DAYS = ("--start", "2027-06-01", "--days", 2)
REPORTS = {
    "sim": (*DAYS, "--fault", "gust@2027-06-01T15:00Z", "--fault", "stall@2027-06-01T19:00Z"),
    "compare": (*DAYS, "--strategies", "--price", 0.3, "--tracker-cost", 900),
}
# A plot that is drawn wider than it is shown has its lettering shrunk.
SCALES = "[...document.images].map(image => image.width / image.naturalWidth)"
HIDDEN_PIXELS = "[...document.querySelectorAll('.wide')].map(t => t.scrollWidth - t.clientWidth)"


@pytest.mark.parametrize("command", REPORTS)
def test_no_plot_is_shrunk_and_no_table_is_cut_off(cli, phone, tmp_path, command):
    assert cli(command, *REPORTS[command], "--report", "report.html").status == 0
    phone.page.goto((tmp_path / "report.html").as_uri())
    phone.look(f"{command}-report")
    assert min(phone.page.evaluate(SCALES)) > 0.95
    assert max(phone.page.evaluate(HIDDEN_PIXELS)) == 0
    assert phone.errors == []
