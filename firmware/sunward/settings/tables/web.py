"""The page that the board serves to a phone."""

ROWS = (
    # Serve the page over Wi-Fi. It needs wifi.enabled and web.password.
    ("web.enabled", "bool", "", False, None),
    # The page's password, which also protects the board's own access point. Use at least 8
    # characters.
    ("web.password", "secret", "", "", 63),
)
