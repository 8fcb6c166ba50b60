"""Runs the HAL's own source under CPython, with stand-ins for a board's built-in modules."""

import builtins
from functools import cache
from pathlib import Path
from types import ModuleType

import sunward_hal

_HAL = Path(sunward_hal.__path__[0])


@cache
def _compiled(path):
    return compile(path.read_text(), str(path), "exec")


class Interpreter:
    """One boot: `sunward_hal` is imported afresh, and `sys.modules` is left alone."""

    def __init__(self, stand_ins, **built_ins):
        self._modules = {**stand_ins, "sunward_hal": ModuleType("sunward_hal")}
        self._builtins = {**vars(builtins), **built_ins, "__import__": self._import}

    def run(self, path, name="__main__"):
        module = ModuleType(name)
        module.__builtins__ = self._builtins
        exec(_compiled(path), vars(module))
        return module

    def load(self, leaf):
        name = f"sunward_hal.{leaf}"
        if name not in self._modules:
            self._modules[name] = self.run(_HAL / f"{leaf.replace('.', '/')}.py", name)
            setattr(self._modules["sunward_hal"], leaf, self._modules[name])
        return self._modules[name]

    def _import(self, name, scope=None, local=None, wanted=(), level=0):
        if name.startswith("sunward_hal."):
            return self.load(name.partition(".")[2])
        if name == "sunward_hal":
            for leaf in wanted or ():
                self.load(leaf)
        return self._modules.get(name) or __import__(name, scope, local, wanted, level)
