"""Arrange a file's remarks and their answers in threads."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from secretariat.exercises.history import HistoryLine
from workflow import Action


@dataclass(frozen=True)
class Thread:
    """A thread is a remark with its answers, oldest first."""

    first: HistoryLine
    answers: list[HistoryLine] = field(default_factory=list)

    @property
    def last_number(self) -> int:
        return (self.answers or [self.first])[-1].event.number


def threads(history: Iterable[HistoryLine]) -> list[Thread]:
    """List the comments, the reasons and conditions of decisions, and all that was answered.

    The thread with the latest entry comes first.
    """
    thread_of: dict[int, Thread] = {}
    for line in history:
        event = line.event
        if event.action is Action.COMMENT and event.event:
            thread_of[event.number] = thread_of[event.event]
            if not line.voided:
                thread_of[event.number].answers.append(line)
        else:
            thread_of[event.number] = Thread(line)
    begun = [thread for number, thread in thread_of.items() if thread.first.event.number == number]
    shown = [thread for thread in begun if thread.answers or _is_a_remark(thread.first)]
    return sorted(shown, key=lambda thread: -thread.last_number)


def _is_a_remark(line: HistoryLine) -> bool:
    event = line.event
    is_worded = event.action in (Action.COMMENT, Action.RETURN, Action.REJECT) or event.conditions
    return bool(is_worded) and not line.voided
