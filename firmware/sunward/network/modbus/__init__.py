"""Modbus RTU, with SunSpec."""
