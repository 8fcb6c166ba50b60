"""Updates over Wi-Fi. docs/formats.md describes the protocol."""

SOURCE = "update"  # of its stow, and of its lines in the log
KEY_FILE = "update_key"
