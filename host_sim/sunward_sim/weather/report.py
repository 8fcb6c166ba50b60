"""What the reader assumed and repaired."""

from dataclasses import dataclass, field


@dataclass
class Report:
    notes: list[str] = field(default_factory=list)
    repairs: dict[str, int] = field(default_factory=dict)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def repair(self, kind: str, count: int, text: str, quantity: str = "") -> None:
        """Count a repair, and tell of it. The quantities that needed the same one share a note."""
        if not count:
            return
        self.repairs[kind] = self.repairs.get(kind, 0) + int(count)
        tally = f"{quantity} {count}".strip()
        for index, note in enumerate(self.notes):
            if note.startswith(f"{text}: "):
                self.notes[index] += f", {tally}"
                return
        self.note(f"{text}: {tally}")
