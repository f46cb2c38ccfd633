"""Lay out evaluation forms as blanks, for evaluators who fill in paper in the field."""

from collections.abc import Iterator
from itertools import groupby

from formats.pdf import Block, Heading, PageBreak, Printout, Subheading, Table
from language import Message, nothing_here
from scenarios.annexes import Annexes
from workflow import Assignment, Criterion, EvaluationForm

_UNPLANNED_LINES = 4
_MANY = 20  # criteria, which are set closer so that they fit one page


def blank_forms(annexes: Annexes, only: str | None = None) -> Printout:
    """Print each named evaluator's forms. With `only`, print that one form for nobody."""
    exercise, say = annexes.dossier.exercise, annexes.say
    nobody = Assignment("", form=only)
    blocks: list[Block] = []
    for named in [nobody] if only else exercise.evaluators or [nobody]:
        for form in exercise.forms.values():
            if named.form in (None, form.key):
                particulars = [
                    say(Message("Exercise"), exercise.plan.title),
                    say(Message("Site"), named.site),
                    say(Message("Evaluator's name"), named.name),
                    say(Message("Signature"), ""),
                ]
                blocks += [Table(particulars, (1, 3), padding=4), *blank_form(annexes, form)]
                blocks += [Table([say(Message("Note"), "")], (1, 3), padding=12), PageBreak()]
    if not blocks:
        raise nothing_here()
    return annexes.sheet(Message("Evaluation forms"), None, blocks[:-1])


def blank_form(annexes: Annexes, form: EvaluationForm) -> Iterator[Block]:
    """Criteria that follow each other and take the same answers share a table."""
    yield Heading(*annexes.say(form.label))
    for _, alike in groupby(form.criteria, lambda each: (each.kind, each.choices)):
        yield _table(annexes, list(alike))
    if form.unplanned_incidents:
        names = (Message("Incident"), Message("Injected by"), Message("Time"), Message("Remark"))
        lines = [[""] * len(names)] * _UNPLANNED_LINES
        yield Subheading(*annexes.say(Message("Unplanned incidents")))
        yield Table(lines, (5, 3, 2, 5), annexes.say(*names), padding=14, whole=True)


def _table(annexes: Annexes, criteria: list[Criterion]) -> Table:
    kind = criteria[0].kind
    boxes = criteria[0].answers(annexes.dossier.rulebook.evaluation.grades).values()
    written = [Message("Positives"), Message("Negatives")] if kind == "aspects" else []
    written.append(Message("Remark"))
    rows: list[list[str | bool]] = [
        [*annexes.say(each.number, each.label), *[False] * len(boxes), *[""] * len(written)]
        for each in criteria
    ]
    widths = (3, 12, *[5 if kind != "grade" else 4] * len(boxes), *[9] * len(written))
    headings = annexes.say(Message("No."), Message("Criterion"), *boxes, *written)
    return Table(rows, widths, headings, padding=(3.5 if len(rows) > _MANY else 6) if boxes else 11)
