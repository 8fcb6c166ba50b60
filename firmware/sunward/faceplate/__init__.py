"""The LED and the buttons, by which a tracker is understood and steered with no laptop."""
