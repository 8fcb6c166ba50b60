"""One module a command, named after it, with a function `command`.

Heavy imports go inside that function, so that `--help` and `console` start at once.
"""
