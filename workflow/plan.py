"""A plan says what a company means to hold, and when."""

from dataclasses import dataclass
from datetime import date, timedelta

from language import BadInput, Message
from workflow.rulebook import Path, Rulebook

MOST_DAYS = 60


@dataclass(frozen=True)
class Window:
    first: date
    last: date


@dataclass(frozen=True)
class Body:
    """Another body takes part. `organisation` is its code, if it is an assisting company."""

    name: str
    share: int
    organisation: str | None = None


@dataclass(frozen=True)
class Plan:
    title: str
    type: str
    level: int
    role: str = "organiser"
    dates: tuple[date, ...] = ()
    window: Window | None = None
    reference: str | None = None
    bodies: tuple[Body, ...] = ()
    days: int = 1
    """How many days the exercise lasts. Each proposed date is a first day."""

    @property
    def proposed(self) -> list[date]:
        """Return every day on which the exercise may be held, in order."""
        if self.window is None:
            return sorted(self.dates)
        length = (self.window.last - self.window.first).days + 1
        return [self.window.first + timedelta(days=n) for n in range(length)]

    @property
    def first_day(self) -> date:
        return self.window.first if self.window else min(self.dates)

    @property
    def assisting(self) -> list[str]:
        return [body.organisation for body in self.bodies if body.organisation]

    def path(self, rulebook: Rulebook) -> Path:
        return rulebook.path_for(self.type, self.level, self.role)

    def check(self, rulebook: Rulebook) -> None:
        self.path(rulebook)
        if bool(self.dates) == bool(self.window):
            message = Message("Propose either dates or a window.")
            raise BadInput("bad_dates", message, field="dates")
        most, longest = rulebook.proposals.most_dates, rulebook.proposals.longest_window_days
        if len(self.dates) > most or len(set(self.dates)) < len(self.dates):
            message = Message("Propose at most {most} {most:date|dates, each once}.", most=most)
            raise BadInput("bad_dates", message, field="dates")
        if self.window and not 0 <= (self.window.last - self.window.first).days < longest:
            message = Message(
                "A window runs forwards, for at most {longest} {longest:day|days} "
                "counting both ends.",
                longest=longest,
            )
            raise BadInput("bad_window", message, field="window")
        if not 1 <= self.days <= MOST_DAYS:
            message = Message("An exercise lasts from 1 to {most} days.", most=MOST_DAYS)
            raise BadInput("bad_days", message, field="days")
        if sum(body.share for body in self.bodies) > 100:
            message = Message("The shares add up to more than 100 per cent.")
            raise BadInput("bad_bodies", message, field="bodies")
        if len(set(self.assisting)) < len(self.assisting):
            raise BadInput("bad_bodies", Message("A company is listed twice."), field="bodies")
