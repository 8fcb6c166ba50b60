"""The five studies, a module each: what it printed, and `reproduce` for what we get.

No model or setting here is tuned to a printed number.
"""

NAMES = ("ghardaia", "lisbon", "monastir", "poznan", "korea")
