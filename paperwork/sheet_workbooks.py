"""Give an evaluation form as a workbook, and read the answers that an evaluator wrote in it."""

from collections.abc import Mapping
from typing import Annotated

from language import LANGUAGES, BadInput, Label, Language, Message, Text
from paperwork.reading import read_tables, write_tables
from paperwork.tables import AlsoHeaded, Long, Note, Short, plain
from registers import bare
from secretariat.fields import Input
from workflow import Criterion, EvaluationForm

_Remark = Annotated[Long, Label("ملاحظات", "remark", "comentários")]
_YES = ("yes", "sim", "procedeu", "بله", "آری")
_NO = ("no", "não", "nao", "não procedeu", "خیر", "نه")


class _AnswerRow(Input):
    number: Annotated[Short, Label("شماره", "no.", "n.º")] = None
    criterion: Annotated[Long, Label("معیار", "criterion", "critério"), AlsoHeaded(("ação",))] = (
        None
    )
    answer: Annotated[Long, Label("پاسخ", "answer", "resposta")] = None
    positives: Annotated[Long, Label("نکات مثبت", "positives", "aspetos positivos")] = None
    negatives: Annotated[Long, Label("نکات منفی", "negatives", "aspetos negativos")] = None
    remark: _Remark = None
    possible: Annotated[Long, Label("پاسخ‌های ممکن", "possible answers", "respostas possíveis")] = (
        None
    )
    note: Note = None


class _UnplannedRow(Input):
    text: Annotated[Long, Label("حادثه", "incident", "incidente")] = None
    injected_by: Annotated[Short, Label("اعلام‌کننده", "injected by", "injetado por")] = None
    at: Annotated[Short, Label("ساعت", "time", "hora"), AlsoHeaded(("gdh",))] = None
    remark: _Remark = None
    note: Note = None


def write_sheet(form: EvaluationForm, grades: Mapping[int, Label], language: Language) -> bytes:
    rows = [
        _AnswerRow(
            number=str(criterion.number),
            criterion=criterion.label.text(language),
            possible=" / ".join(name.text(language) for name in criterion.answers(grades).values()),
        )
        for criterion in form.criteria
    ]
    tables: list[tuple[Text, type[Input], list[_AnswerRow]]] = [
        (Message("Answers"), _AnswerRow, rows)
    ]
    if form.unplanned_incidents:
        tables.append((Message("Unplanned incidents"), _UnplannedRow, []))
    return write_tables(tables, language)


def read_sheet(data: bytes, form: EvaluationForm, grades: Mapping[int, Label]) -> dict[str, str]:
    """Return the answers under the names of the page's fields, for the evaluator to look over.

    An answer that the criterion does not have is kept as a remark.
    """
    read = read_tables(data, {"answers": _AnswerRow, "unplanned": _UnplannedRow}).tables
    typed: dict[str, str] = {}
    for row in read.get("answers", []):
        assert isinstance(row, _AnswerRow)
        if row.answer or row.positives or row.negatives or row.remark or row.note:
            typed |= _of_row(row, _criterion_of(row, form), grades)
    for index, incident in enumerate(read.get("unplanned", [])):
        cells = incident.model_dump(exclude_none=True)
        cells["remark"] = "\n".join(filter(None, [cells.get("remark"), cells.pop("note", None)]))
        typed |= {f"unplanned.{index}.{name}": text for name, text in cells.items()}
    if not typed:
        raise BadInput("bad_file", Message("The workbook has no answers."), field="file")
    return typed


def _criterion_of(row: _AnswerRow, form: EvaluationForm) -> Criterion:
    """The wording outranks the number, so that another form's workbook is not taken for this."""
    alike = [
        criterion
        for criterion in form.criteria
        if not row.criterion
        or bare(row.criterion) in map(bare, map(criterion.label.text, LANGUAGES))
    ]
    numbered = [each for each in alike if str(each.number) == plain(row.number)]
    if numbered or (alike and row.criterion):
        return (numbered or alike)[0]
    name = row.criterion or row.number or row.answer or ""
    message = Message("This form has no criterion “{name}”.", name=name[:100])
    raise BadInput("unknown_value", message, field="file")


def _of_row(row: _AnswerRow, criterion: Criterion, grades: Mapping[int, Label]) -> dict[str, str]:
    number, remarks = criterion.number, [row.remark, row.note]
    typed = {}
    if answer := _answer_meant(row.answer or "", criterion, grades):
        typed[f"{criterion.kind}-{number}"] = answer
    else:
        remarks.insert(0, row.answer)
    if criterion.kind == "aspects":
        typed[f"positives-{number}"] = row.positives or ""
        typed[f"negatives-{number}"] = row.negatives or ""
    else:
        remarks += [row.positives, row.negatives]
    return typed | {f"remark-{number}": "\n".join(filter(None, remarks))}


def _answer_meant(written: str, criterion: Criterion, grades: Mapping[int, Label]) -> str | None:
    others = {"true": _YES, "false": _NO} if criterion.kind == "done" else {}
    for value, name in criterion.answers(grades).items():
        words = (value, *map(name.text, LANGUAGES), *others.get(value, ()))
        if plain(written) in map(plain, words):
            return value
    return None
