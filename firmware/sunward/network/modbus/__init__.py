"""Modbus RTU and TCP, with SunSpec."""
