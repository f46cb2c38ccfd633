"""Draft an exercise's final report from its objectives, results, faults and remedies."""

from collections.abc import Iterator

from formats.pdf import Bars, Block, Heading, Paragraph, Printout, Subheading, Table
from language import Conflict, Language, Message, Text
from paperwork.printing import table_blocks
from paperwork.storage import objectives_of, readable_kinds, tables_in
from scenarios import Annexes
from secretariat import Transaction
from secretariat.evaluations import FoundFault, faults_of
from secretariat.exercises import open_dossier
from workflow import FormResult, bar_of, evaluation_results, observed, source_of, tally_of


def final_report(tx: Transaction, id: int, language: Language) -> Printout:
    """It holds only what the caller may open."""
    dossier = open_dossier(tx, id)
    if dossier.exercise.holding is None:
        raise Conflict("wrong_state", Message("The final report follows the exercise."))
    annexes, rulebook = Annexes(dossier, language), dossier.rulebook
    own_kind = rulebook.evaluation.final_report
    is_written = own_kind and own_kind in readable_kinds(tx, dossier)
    written = tables_in(tx, dossier, str(own_kind)).tables.reports if is_written else []
    blocks: list[Block] = [
        *_particulars(annexes),
        Heading(*annexes.say(Message("Objectives"))),
        *table_blocks(annexes, "objectives", objectives_of(tx, dossier)),
        *_results(annexes),
        *_faults(annexes),
    ]
    if written:
        blocks.append(Heading(*annexes.say(Message("Conclusions"))))
        blocks += table_blocks(annexes, "reports", written)
    signature = annexes.say(Message("Stamp and signature"), "")
    blocks.append(Table([signature], (1, 3), padding=22, whole=True))
    title = rulebook.documents[own_kind].label if own_kind else Message("Final report")
    return annexes.sheet(title, Message("Draft"), blocks)


def _particulars(annexes: Annexes) -> Iterator[Block]:
    exercise, rulebook, say = annexes.dossier.exercise, annexes.dossier.rulebook, annexes.say
    plan, sheets = exercise.plan, exercise.scores.values()
    facts = {
        Message("Type"): rulebook.types[plan.type],
        Message("Level"): rulebook.levels[plan.level].label,
        Message("Held on"): exercise.held_on,
        Message("Other bodies taking part"): [body.name for body in plan.bodies],
        Message("Sites"): list(dict.fromkeys(sheet.site for sheet in sheets if sheet.site)),
        Message("Evaluators"): list(dict.fromkeys(sheet.evaluator for sheet in sheets)),
    }
    yield Heading(*say(plan.title))
    yield Table([say(name, value) for name, value in facts.items() if value], (1, 3), padding=4)


def _results(annexes: Annexes) -> Iterator[Block]:
    results = evaluation_results(annexes.dossier.exercise)
    if not results:
        yield Heading(*annexes.say(Message("Results")))
        yield Paragraph(*annexes.say(Message("No form has been scored yet.")))
    for result in results:
        title = Message("{field}: {fault}", field=Message("Results"), fault=result.label)
        yield Heading(*annexes.say(title))
        yield from _of_form(annexes, result)


def _of_form(annexes: Annexes, result: FormResult) -> Iterator[Block]:
    rules, say = annexes.dossier.rulebook.evaluation, annexes.say
    answered = [each for each in result.criteria if each.is_answered]
    bars = [(each.criterion.label, bar) for each in answered if (bar := bar_of(each, rules))]
    if bars:
        yield Bars([(say(label)[0], share, say(figure)[0]) for label, (share, figure) in bars])
    if result.mean is not None:
        mean = Message(
            "Mean grade: {mean} out of {best}.", mean=result.mean, best=max(rules.grades)
        )
        yield Paragraph(*say(mean))
    rows = [
        [
            *say(each.criterion.number, each.criterion.label),
            "\n".join(say(*tally_of(each, rules))),
            "\n".join(say(*map(observed, each.observations))),
        ]
        for each in answered
    ]
    poor = [index for index, each in enumerate(answered) if each.is_poor]
    names = say(Message("No."), Message("Criterion"), Message("Answers"), Message("Remarks"))
    if rows:
        yield Table(rows, (2, 8, 5, 12), names, poor, padding=4)
    if numbers := [answered[index].criterion.number for index in poor]:
        yield Paragraph(
            *say(Message("The shaded rows have a poor score: no. {numbers}.", numbers=numbers))
        )
    yield from map(Paragraph, say(*map(observed, result.notes)))
    if result.unplanned:
        yield Subheading(*say(Message("Unplanned incidents")))
        columns = (Message("Incident"), Message("Injected by"), Message("Time"), Message("Remark"))
        incidents = [
            say(each.text, each.injected_by, each.at, each.remark, source_of(sheet))
            for sheet, each in result.unplanned
        ]
        yield Table(
            incidents, (6, 3, 2, 5, 4), say(*columns, Message("Evaluator's name")), padding=4
        )


def _faults(annexes: Annexes) -> Iterator[Block]:
    say = annexes.say
    yield Heading(*say(Message("Faults and remedies")))
    rows = [
        say(each.fault.text, each.fault.remedy, each.fault.owner, each.fault.due, _state(each))
        for each in faults_of(annexes.dossier)
    ]
    names = (Message("What went wrong"), Message("Remedy"), Message("Who is to do it"))
    if rows:
        columns = say(*names, Message("By when"), Message("State"))
        yield Table(rows, (7, 7, 4, 3, 4), columns, padding=4)
    else:
        yield Paragraph(*say(Message("No fault has been entered.")))


def _state(found: FoundFault) -> Text:
    return (
        Message("Done on {day}.", day=found.remedied.on) if found.remedied else Message("Not done")
    )
