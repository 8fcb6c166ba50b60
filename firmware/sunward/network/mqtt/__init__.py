"""MQTT 3.1.1, with Home Assistant's discovery."""
