import base64
import textwrap
from datetime import date
from email.message import EmailMessage
from email.mime.application import MIMEApplication
from email.mime.multipart import MIMEMultipart
from random import Random
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formats.ece_in import read_ece
from formats.ece_out import Letterhead, Party, write_letter, write_receipt
from language import Refusal
from tests.workflow.file import refusal

LETTER = """<?xml version="1.0" encoding="UTF-8"?>
<Letter xmlns="http://www.irica.com/ECE/1383-12/SendSchema">
<Protocol Name="ECE" Version="1.01"/>
<Sender Organization="آب منطقه‌ای شمال" Code="7"/>
<Receiver Organization="مادر" Code="8" ReceiveType="Origin"/>
<LetterNo>۱۴۰۴/ص/۷۷</LetterNo>
<LetterDateTime ShowAs="jalali">2025-11-22T10:30:00</LetterDateTime>
<RelatedLetters><RelatedLetter><RelatedLetterNo>12/5</RelatedLetterNo></RelatedLetter></RelatedLetters>
<Subject>ارسال سناریو</Subject>
<Origins><Origin ContentType="application/pdf" Extension="pdf">+/8+Pw==</Origin></Origins>
</Letter>"""


def in_a_mail(*attachments):
    mail = EmailMessage()
    mail["Subject"] = "نامه"
    mail.set_content("پیوست را ببینید")
    for content in attachments:
        mail.add_attachment(content, "application", "octet-stream", filename="x.dat")
    return mail.as_bytes()


WRITTEN = {
    "no namespace": LETTER.replace(' xmlns="http://www.irica.com/ECE/1383-12/SendSchema"', ""),
    "other cases": LETTER.replace("Letter ", "letter ")
    .replace("/Letter>", "/letter>")
    .replace("erNo>", "erNO>"),
    "a Jalali date": LETTER.replace("2025-11-22", "1404-09-01"),
    "a zone": LETTER.replace("2025-11-22T10:30:00", "2025-11-21T21:00:00.1234567Z"),
    "spaces for plus, no padding": LETTER.replace("+/8+Pw==", " /8 Pw"),
    "indented base64": LETTER.replace("+/8+Pw==", "\n   +/8+\n   Pw==\n  "),
    "a dotted extension": LETTER.replace('"pdf"', '".pdf"'),
    "an empty origin": LETTER.replace("</Origins>", "<Origin/></Origins><Attachments/>"),
    "no-break spaces": LETTER.replace("ارسال ", "ارسال\xa0"),
    "no declaration": LETTER.partition("\n")[2],
    "a false declaration": "\ufeff" + LETTER.replace("UTF-8", "utf-16"),
    "utf-16": LETTER.encode("utf-16"),
    "a mail": in_a_mail(b"%PDF", LETTER.encode()),
}


@pytest.mark.parametrize("how", WRITTEN)
def test_a_letter_reads_the_same_however_it_was_written(how):
    data = WRITTEN[how]
    letter = read_ece(data.encode() if isinstance(data, str) else data)
    assert letter == read_ece(LETTER.encode())
    assert (letter.number, letter.date, letter.related) == (
        "۱۴۰۴/ص/۷۷",
        date(2025, 11, 22),
        ("12/5",),
    )
    assert letter.files == (("origin.pdf", b"\xfb\xff>?"),)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ('<Letter><Header PacketID="1"/><Contents/></Letter>', "the other layout"),
        ("<!DOCTYPE Letter><Letter/>", "DTD"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><Letter>&b;</Letter>', "DTD"),
        ("<a>" * 40, "32 levels"),
        ("<a>" + "<b/>" * 10_000, "10000 elements"),
        (LETTER[:-5], "well-formed"),
        (LETTER.replace("۱۴۰۴/ص/۷۷", " "), "no LetterNo"),
        (LETTER.replace("11-22", "13-22"), "LetterDateTime: There is no month 13"),
        (LETTER.replace("+/8+Pw==", "a*b="), "base64"),
        (in_a_mail(b"%PDF").decode(), "no ECE letter"),
        (in_a_mail(LETTER.encode(), LETTER.encode("utf-16")).decode(), "several letters"),
    ],
    ids=range(11),
)
def test_what_is_no_sound_letter_is_refused_with_its_cause(data, cause):
    assert cause in str(refusal(read_ece, data.encode()))


texts = st.text(st.sampled_from("سیل 1۲/<>&\"']"), min_size=1).map(
    lambda text: f"x{' '.join(text.split())}x"
)


@given(texts, texts, st.dates(date(1990, 1, 1), date(2090, 1, 1)), st.booleans())
def test_what_is_written_is_read_back(number, name, day, namespace):
    heading = Letterhead(number, day, Party(name, "a"), Party("to", "b"), name)
    letter = read_ece(write_letter(heading, name, ["k"], namespace=namespace))
    assert (letter.number, letter.date, letter.sender, letter.subject) == (number, day, name, name)
    receipt = read_ece(write_receipt(heading, "9", day, namespace=namespace))
    assert (receipt.is_receipt, receipt.number, receipt.registered_on) == (True, number, day)


@given(st.integers(0, len(LETTER.encode())), st.integers(0, 30), st.binary(max_size=9))
def test_a_damaged_letter_is_read_or_refused_with_a_cause(at, cut, noise):
    data = LETTER.encode()
    try:
        said = read_ece(data[:at] + noise + data[at + cut :]).number
    except Refusal as cause:
        said = cause.message.text("fa")
    assert said


def test_the_elements_come_in_the_order_of_the_schemas():
    heading = Letterhead("1", date(2025, 1, 1), Party("a", "a"), Party("b", "b"), "s")
    letter = write_letter(heading, "text", [], namespace=False)
    receipt = write_receipt(heading, "2", heading.date, namespace=False)
    assert [
        " ".join(part.tag for part in ElementTree.fromstring(xml)) for xml in (letter, receipt)
    ] == [
        "Protocol Software Sender Receiver LetterNo LetterDateTime Subject Priority Classification "
        "Keywords Origins",
        "Protocol Software LetterNo LetterDateTime LetterReceiver SentCode RegistrationNo "
        "RegistrationDateTime Description",
    ]


def file_in(text):
    [(_, content)] = read_ece(LETTER.replace("+/8+Pw==", text).encode()).files
    return content


@given(
    st.integers(200, 3000),
    st.integers(2, 80),
    st.sampled_from([" ", "\t", "\n  ", " \r\n", "    "]),
    st.booleans(),
)
def test_white_space_in_base64_is_ignored(size, width, gap, is_text):
    content = b"abc" * size if is_text else Random(size).randbytes(size)  # that text has no +
    lines = textwrap.wrap(base64.b64encode(content).decode(), width)
    assert file_in(gap + gap.join(lines) + gap) == content


@given(st.integers(600, 3000), st.sampled_from([None, "\n", "\n    "]), st.booleans())
def test_pluses_that_became_spaces_are_put_back(size, line_break, padded):
    content = Random(size).randbytes(size)
    text = base64.b64encode(content).decode()
    lines = textwrap.wrap(text if padded else text.rstrip("="), 76)
    text = f"{line_break}{line_break.join(lines)}\n" if line_break else "".join(lines)
    assert file_in(text.replace("+", " ")) == content


@pytest.mark.parametrize(
    "text", ["YWJj ZGVm", " YWJjZGVm ", "YW JjZGVm", "YWJj  ZGVm", "YWJj\nZGVm "]
)
def test_a_short_file_with_white_space_is_read_as_the_schema_says(text):
    assert file_in(text) == b"abcdef"


def nested(levels):
    mail = MIMEApplication(LETTER.encode())
    for _ in range(levels):
        mail = MIMEMultipart(_subparts=[mail])
    return mail.as_bytes()


@pytest.mark.parametrize(
    ("mail", "most"),
    [
        (lambda parts: in_a_mail(LETTER.encode(), *[b"x"] * (parts - 2)), 200),
        (nested, 10),
        (lambda lines: (mail := nested(1)) + b"\n" * (lines - mail.count(b"\n")), 500_000),
    ],
    ids=["parts", "levels", "lines"],
)
def test_a_mail_may_fill_its_limits_and_no_more(mail, most):
    assert read_ece(mail(most)).number == "۱۴۰۴/ص/۷۷"
    assert refusal(read_ece, mail(most + 1)).code == "mail_too_large"


@pytest.mark.parametrize("gap", [" ", "    ", "\n    "])
@pytest.mark.parametrize(("first", "width"), [(76, 76), (10, 70), (70, 70)])
@pytest.mark.parametrize("padding", ["", "="])
def test_wrapped_text_with_no_plus_is_never_taken_for_spoiled(gap, first, width, padding):
    for size in range(120, 400):
        content = (b"abc" * size)[:size]
        text = base64.b64encode(content).decode().replace("=", padding)
        lines = [text[:first], *textwrap.wrap(text[first:], width)]
        assert file_in(gap.lstrip("\n") + gap.join(lines)) == content, size
