"""What `commission` has learnt goes into the owner's file, and nothing else there changes."""

import pytest

from sunward_sim.errors import InputError
from sunward_tools.commissioning.write_back import write_back

LEARNT = {"axis1.measured": True, "axis1.stroke_s": 61.5, "site.latitude": -33.0}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "# My\nsite.latitude = 33  # Cape\nsite.longitude = 18\naxis1.measured = false\n\n#\n",
            "# My\nsite.latitude = -33  # Cape\nsite.longitude = 18\naxis1.measured = true\n"
            "axis1.stroke_s = 61.5\n\n#\n",
        ),
        (
            "[Site]\nlatitude = 33,0\nlongitude = 18E\n[axis1] # roll\n# stroke_s = 65\n",
            "[Site]\nlatitude = -33\nlongitude = 18E\n[axis1] # roll\nmeasured = true\n"
            "stroke_s = 61.5\n# stroke_s = 65\n",
        ),
        (
            "# Where\n[site]\nlatitude = -33\nlongitude = 18",
            "axis1.measured = true\naxis1.stroke_s = 61.5\n# Where\n[site]\nlatitude = -33\n"
            "longitude = 18\n",
        ),
    ],
)
@pytest.mark.parametrize(("encoding", "ending"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_comments_layout_and_encoding_stay(tmp_path, before, after, encoding, ending):
    file = tmp_path / "tracker.toml"
    file.write_bytes(before.replace("\n", ending).encode(encoding))
    file.chmod(0o600)
    write_back(file, file, LEARNT)
    assert file.read_bytes() == after.replace("\n", ending).encode(encoding)
    assert file.stat().st_mode & 0o777 == 0o600


def test_a_file_that_cannot_be_edited_is_left_and_the_lines_are_shown(tmp_path):
    file, text = tmp_path / "tracker.toml", "site = { latitude = 33, longitude = 18 }\n"
    file.write_text(text)
    with pytest.raises(InputError, match="axis1.stroke_s = 61.5"):
        write_back(file, file, LEARNT)
    assert file.read_text() == text
