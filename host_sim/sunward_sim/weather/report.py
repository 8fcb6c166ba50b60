"""What the reader assumed and repaired."""

from dataclasses import dataclass, field


@dataclass
class Report:
    notes: list[str] = field(default_factory=list)
    repairs: dict[str, int] = field(default_factory=dict)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def repair(self, kind: str, count: int, text: str) -> None:
        """Count a repair, and tell of it as `text: count`."""
        if count:
            self.repairs[kind] = self.repairs.get(kind, 0) + int(count)
            self.note(f"{text}: {count}")
