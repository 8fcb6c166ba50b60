"""Someone at a terminal: runs `sunward` on a pseudo-terminal, reads its questions and types."""

import os
import pty
import select
import subprocess
import sys

PATIENCE_S = 120


class Owner:
    def __init__(self, folder, *arguments):
        self._terminal, theirs = pty.openpty()
        command = [sys.executable, "-m", "sunward_tools", *arguments]
        self._process = subprocess.Popen(
            command, cwd=folder, stdin=theirs, stdout=theirs, stderr=theirs
        )
        os.close(theirs)
        self.screen = ""
        self._read_up_to = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._process.wait()
        os.close(self._terminal)

    def sees(self, words):
        """Wait for these words, and return what was shown up to them."""
        while (found := self.screen.find(words, self._read_up_to)) < 0:
            assert self._read(), f"it ended before {words!r}:\n{self.screen}"
        start, self._read_up_to = self._read_up_to, found + len(words)
        return self.screen[start : self._read_up_to]

    def types(self, text):
        os.write(self._terminal, text.encode())

    def answers(self, prompt, text):
        self.sees(prompt)
        self.sees(": ")
        self.types(text + "\n")

    def chooses(self, question, *options):
        """Type the numbers of the options that have these words."""
        self.sees(question)
        lines = self.sees("]: ").splitlines()
        numbers = [next(line for line in lines if words in line).split(".")[0] for words in options]
        self.types(" ".join(number.strip() for number in numbers) + "\n")

    def status(self):
        while self._read():
            pass
        return self._process.wait()

    def _read(self):
        ready, _, _ = select.select([self._terminal], [], [], PATIENCE_S)
        assert ready, f"it waits at:\n{self.screen}"
        try:
            data = os.read(self._terminal, 65536)
        except OSError:  # how Linux says that the other end has closed
            return False
        self.screen += data.decode(errors="replace").replace("\r", "")
        return bool(data)
