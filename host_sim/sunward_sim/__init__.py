"""The simulator: real weather, a PV and mechanical plant, and the firmware driving it."""
