"""What surrounds a simulated tracker: the RS-485 bus and the Wi-Fi network."""
