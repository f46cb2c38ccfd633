"""A guard must hold for an event to be recorded. On a fact from paper, a guard only warns."""

from collections.abc import Iterator, Mapping

from language import Conflict, Message, Text, fold_tightly
from workflow.circumstances import Circumstances
from workflow.events import Action, Event
from workflow.exercise import Exercise


def objections(
    exercise: Exercise, event: Event, circumstances: Circumstances
) -> Iterator[Conflict]:
    """Yield the guards that `event` fails. `exercise` already includes the event."""
    match event.action:
        case Action.REGISTER | Action.REVISE:
            yield from _window(exercise, circumstances)
        case Action.SUBMIT:
            yield from _checklist(exercise, "submission")
            yield from _experience(exercise, circumstances)
            yield from _attached(exercise, {} if event.from_paper else _for_submission(exercise))
            yield from _window(exercise, circumstances)
        case Action.HOLD:
            yield from _checklist(exercise, "holding")
            yield from _attached(exercise, exercise.path.before_holding)
        case Action.APPROVE:
            yield from _signatories(exercise, event)
            yield from _waiver(exercise, event, circumstances)
        case Action.WAIVE:
            yield from _lateness(exercise, event, circumstances)
        case Action.POSTPONE:
            yield from _postponement(exercise, event)


def needs_waiver(exercise: Exercise, stage: str, circumstances: Circumstances) -> bool:
    """Say whether the file reached this stage late, and its office has not waived that."""
    return stage not in exercise.round.waivers and _came_late(exercise, stage, circumstances)


def _came_late(exercise: Exercise, stage: str, circumstances: Circumstances) -> bool:
    step = exercise.path.step(stage)
    if step is None or not step.receives:
        return False
    return circumstances.needs_waiver(exercise, step, exercise.arrival(stage, step.main_document))


def unexcused(exercise: Exercise, circumstances: Circumstances) -> set[str]:
    """Return the stages that a late file has passed with no waiver."""
    passed = exercise.path.before(exercise.step) if exercise.step else exercise.path.steps
    return {step.stage for step in passed if needs_waiver(exercise, step.stage, circumstances)}


def require_no_new_lateness(
    exercise: Exercise, before: set[str], circumstances: Circumstances
) -> None:
    """An earlier date must not undo the notice on which an office let the file pass."""
    if not exercise.holding and (stages := unexcused(exercise, circumstances) - before):
        message = Message(
            "Counting from {day}, the file reached {offices} late. That date takes a new round.",
            day=exercise.day,
            offices=[exercise.rulebook.stages[stage].label for stage in sorted(stages)],
        )
        raise Conflict("date_too_early", message, field="date")


def row_names(exercise: Exercise, numbers: list[int]) -> list[Text]:
    rows = exercise.rulebook.checklist
    return [Message("{number}. {row}", number=n, row=rows[n].label) for n in numbers]


def to_attach(exercise: Exercise, lacking: Mapping[str, int]) -> Text:
    kinds = exercise.rulebook.documents
    names = [
        Message("{name} ({count} more)", name=kinds[kind].label, count=n)
        if n > 1
        else kinds[kind].label
        for kind, n in lacking.items()
    ]
    return Message("Attach a file or a reference to paper for: {documents}.", documents=names)


def no_checklist() -> Text:
    return Message("The checklist has not been entered.")


def lack_of_experience(exercise: Exercise, circumstances: Circumstances) -> Text | None:
    if circumstances.experience(exercise) != []:
        return None
    levels = exercise.rulebook.levels
    level = levels[exercise.plan.level]
    assert level.after
    return Message(
        "An exercise at {level} needs one held before at {needed}, and none is on record.",
        level=level.label,
        needed=levels[level.after].label,
    )


def _checklist(exercise: Exercise, moment: str) -> Iterator[Conflict]:
    if exercise.rulebook.checklist_before == moment and (rows := exercise.absent_rows("required")):
        cause = no_checklist()
        if not exercise.awaits_checklist:
            names = row_names(exercise, rows)
            cause = Message("Required checklist rows are absent: {rows}.", rows=names)
        yield Conflict("missing_section", cause, rows=rows)


def _experience(exercise: Exercise, circumstances: Circumstances) -> Iterator[Conflict]:
    if lack := lack_of_experience(exercise, circumstances):
        yield Conflict("level_experience", lack)


def _for_submission(exercise: Exercise) -> dict[str, int]:
    frozen = {kind: 1 for kind, rules in exercise.rulebook.documents.items() if rules.frozen}
    return frozen | exercise.path.before_submission


def _attached(exercise: Exercise, needed: Mapping[str, int]) -> Iterator[Conflict]:
    if needed and (lacking := exercise.lacking(needed)):
        yield Conflict("missing_document", to_attach(exercise, lacking), documents=list(lacking))


def _window(exercise: Exercise, circumstances: Circumstances) -> Iterator[Conflict]:
    window = exercise.plan.window
    if window and exercise.path.organises and not circumstances.held_by(window.first):
        message = Message("Only a company that has held an exercise before may propose a window.")
        yield Conflict("window_needs_experience", message, field="window")


def _signatories(exercise: Exercise, approval: Event) -> Iterator[Conflict]:
    assert approval.stage
    stage = exercise.rulebook.stages[approval.stage]
    titles = sorted(signatory.title for signatory in approval.signatories)
    names = {fold_tightly(signatory.name) for signatory in approval.signatories}
    if stage.signatories and titles != sorted(stage.signatories):
        message = Message(
            "An approval by {office} names these signatories, each once: {titles}.",
            office=stage.label,
            titles=[exercise.rulebook.signatories[title] for title in stage.signatories],
        )
        yield Conflict("signatories", message, field="signatories", titles=stage.signatories)
    elif len(names) < len(titles):
        message = Message("The signatories must be different people.")
        yield Conflict("signatories", message, field="signatories")


def _waiver(
    exercise: Exercise, approval: Event, circumstances: Circumstances
) -> Iterator[Conflict]:
    assert approval.stage
    if needs_waiver(exercise, approval.stage, circumstances):
        message = Message(
            "The file reached {office} late, so its approval needs a written waiver.",
            office=exercise.rulebook.stages[approval.stage].label,
        )
        yield Conflict("waiver_required", message, field="waiver")


def _lateness(
    exercise: Exercise, waiver: Event, circumstances: Circumstances
) -> Iterator[Conflict]:
    assert waiver.stage
    if not _came_late(exercise, waiver.stage, circumstances):
        office = exercise.rulebook.stages[waiver.stage].label
        message = Message("No delay at {office} needs a waiver.", office=office)
        yield Conflict("nothing_to_waive", message, field="stage")


def _postponement(exercise: Exercise, postponement: Event) -> Iterator[Conflict]:
    assert postponement.date
    if postponement.date > exercise.postponable_until:
        message = Message(
            "It can be postponed as far as {day}. A later date takes a new round: "
            "withdraw the file, and change its plan.",
            day=exercise.postponable_until,
        )
        yield Conflict("postponed_too_far", message, field="date")
