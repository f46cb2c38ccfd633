"""Play the stories out day by day, as the users who would have recorded them."""

import secrets
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import cycle

from calendars import jalali_year
from formats.pdf import Paragraph, Printout, render_pdf
from language import persian_digits
from mohlat.demo import content, sector, stories
from mohlat.demo.content import CONTENT
from mohlat.demo.stories import Beat, Story
from mohlat.demo.trees import amend_the_health_rulebook, plant_trees
from paperwork import Tables, save_tables
from scenarios import Content, save_content
from secretariat import Organisation, Store, Transaction, User, create_store
from secretariat.evaluations import NamedEvaluators, NewForm, name_evaluators, save_form
from secretariat.exercises import (
    NewDocument,
    NewExercise,
    NewOrder,
    NewPastExercise,
    TickedChecklist,
    attach_document,
    declare_past_exercise,
    open_dossier,
    parse_event,
    place_order,
    record_event,
    register_exercise,
    tick_checklist,
)
from secretariat.fields import parse
from secretariat.letters import NewLetter, take_letter
from secretariat.maintenance import ADMIN
from secretariat.offices import (
    CalendarMistake,
    NewChange,
    NewDecree,
    NewWeek,
    OrganisationChanges,
    add_organisation,
    change_day,
    change_organisation,
    change_week,
    decree_week,
    void_change,
)
from secretariat.users import NewToken, NewUser, add_user, issue_token, set_password
from workflow import ROLES, needs_waiver, states

_DECISIONS = (
    *("approve", "return", "reject", "waive"),
    *("report_uncleared", "allow_postponement", "write_off"),
)
_LONG_AGO = timedelta(days=400)


@dataclass(frozen=True)
class SignIns:
    password: str
    tokens: dict[str, str]
    """Each username has its token."""


def build_demo(store: Store) -> SignIns:
    clock, now = store.clock, store.clock()
    try:
        store.clock = lambda: now - _LONG_AGO
        create_store(store)
        demo = _Demo(store, now)
        acts = list(demo.acts())
        for tree in plant_trees(store, demo.sign_in):
            acts += (act for act in tree.acts(demo.today) if act[0] < demo.today)
        for day, act in sorted(acts, key=lambda act: act[0]):
            if day <= demo.today:
                store.clock = partial(min, now, datetime.combine(day, time(9), demo.time_zone))
                act()
    finally:
        store.clock = clock
    amend_the_health_rulebook(store)
    return demo.sign_ins


class _Demo:
    def __init__(self, store: Store, now: datetime) -> None:
        self.store = store
        self.users: dict[tuple[str, str], User] = {}
        self.ids: dict[int, int] = {}
        self.sign_ins = SignIns(secrets.token_urlsafe(9), {})
        invented = [Paragraph("این سناریو ساختگی است."), Paragraph("This scenario is invented")]
        self.scenario = render_pdf(Printout("fa", "", "سناریوی مانور", "", "", invented))
        self._found_sector()
        with store.read(ADMIN) as tx:
            self.reference, self.rulebook = tx.reference_data, tx.rulebook
        self.calendar = self.reference.calendar("ministry")
        self.time_zone = self.rulebook.calendar.time_zone
        self.today = self.rulebook.calendar.day_of(now)

    def acts(self) -> Iterator[tuple[date, Callable[[], None]]]:
        for number, (company, story) in enumerate(self._cast(), 1):
            day = self.calendar.shift(self.today, story.ahead)
            for beat in stories.beats(self.rulebook, story):
                if beat.name == "register":
                    act = partial(self._register, number, company, story, day)
                else:
                    act = partial(self._record, number, company, beat, day)
                yield self.calendar.shift(day, -beat.before), act
        yield self.today, self._change_the_calendar
        yield self.today, self._post_a_letter
        yield self.today, self._order_an_exercise

    def _cast(self) -> Iterator[tuple[Organisation, Story]]:
        """Choose the showcased company's files, then two for most of the other companies."""
        showcased = self.reference.organisations[sector.SHOWCASE["company"]]
        yield from ((showcased, story) for story in stories.SHOWCASED)
        everyone = self.reference.subtree("ministry")
        others = [o for o in everyone if o.tier == "company" and o != showcased]
        active = [company for index, company in enumerate(others) if index % 8 != 7]
        yield from zip(active * 2, cycle(stories.OTHERS))

    def _found_sector(self) -> None:
        with self.store.write(ADMIN) as tx:
            renamed = OrganisationChanges(name=sector.MINISTRY_NAME)
            offices = [change_organisation(tx, "ministry", renamed)]
            offices += [add_organisation(tx, new) for new in sector.organisations()]
            shown = []
            for office in reversed(offices):
                is_shown = office.code in sector.SHOWCASE.values()
                evaluates = office.code == sector.SHOWCASE["company"]
                for role in (
                    ("clerk", "approver", "evaluator") if evaluates else ("clerk", "approver")
                ):
                    username = f"{office.tier if is_shown else office.code}-{role}"
                    fields = {
                        "username": username,
                        "name": f"{ROLES[role].fa} نمونه",
                        "email": f"{username}@example.org",
                        "organisation": office.code,
                        "roles": [role],
                    }
                    user = self.users[office.code, role] = add_user(tx, parse(NewUser, fields))
                    if is_shown:
                        shown.append(user)
            for company in (office for office in offices if office.tier == "company"):
                for level in (3,) if company.code == sector.SHOWCASE["company"] else (3, 2):
                    past = NewPastExercise(
                        title=sector.THREATS[str(company.parent)][level - 2],
                        type="operational",
                        level=level,
                        held_on=tx.today - timedelta(days=150 * level),
                    )
                    declare_past_exercise(tx, company.code, past)
            change_week(tx, "grid-khuzestan", NewWeek(weekend=["fri"], effective_from=tx.today))
        for user in (*shown, ADMIN):
            self.sign_in(user)

    def sign_in(self, user: User) -> None:
        with self.store.write() as tx:
            tx.quiet = True
            set_password(tx, user, self.sign_ins.password)
            _, token = issue_token(tx, user.username, NewToken(label="demo"))
        self.sign_ins.tokens[user.username] = token

    def _register(self, number: int, company: Organisation, story: Story, day: date) -> None:
        threats = sector.THREATS[str(company.parent)]
        plan = {
            "organisation": company.code,
            "title": threats[number % len(threats)],
            "type": story.type,
            "level": story.level,
            "role": story.role,
            "dates": [day],
            "days": story.days,
            "reference": persian_digits(f"{jalali_year(day) % 100:02}-{100 + number}"),
            "bodies": [{"name": "آتش‌نشانی نمونه", "share": 20}] if story.level < 3 else [],
        }
        rows = [row for row in self.rulebook.checklist if row not in story.absent_rows]
        clerk = self.users[company.code, "clerk"]
        with self.store.document_files.receiving() as upload, self.store.write(clerk) as tx:
            id = self.ids[number] = register_exercise(tx, parse(NewExercise, plan)).id
            if story.with_content:
                save_content(tx, id, parse(Content, CONTENT))
                _arrange_evaluation(tx, id)
                return
            if story.role == "organiser":
                tick_checklist(tx, id, TickedChecklist(present=rows, incident_forms=12))
            upload.name = "سناریو.pdf"
            upload.write(self.scenario)
            upload.finish()
            attach_document(tx, id, NewDocument(kind="scenario"), upload)

    def _record(self, number: int, company: Organisation, beat: Beat, day: date) -> None:
        office = self.reference.offices(company.code)[beat.tier]
        event = dict(beat.event)
        decides = event["action"] in _DECISIONS or "mistake" in event
        role = "approver" if decides and "from_paper" not in event else "clerk"
        if "date" in event:
            event["date"] = self.calendar.shift(day, event["date"])
        with self.store.write(self.users[office.code, role]) as tx:
            dossier = open_dossier(tx, self.ids[number])
            if event["action"] == "approve":
                if dossier.exercise.state != states.review(event["stage"]):
                    return  # the office only receives a file that came on time
                is_late = needs_waiver(dossier.exercise, event["stage"], dossier.circumstances)
                if is_late and "from_paper" not in event:
                    event["waiver"] = "با توجه به اهمیت مانور، تأخیر پذیرفته شد."
            if event.get("event") == stories.THE_LAST_ENTRY:
                event["event"] = dossier.version
            if event["action"] == "report_fault":
                event["due"] = tx.today + timedelta(days=45)
            if event["action"] in ("send", "receive"):
                serial = 7000 + tx.ledger.head.position
                event["letter_no"] = persian_digits(f"{jalali_year(tx.today)}/ص/{serial}")
            record_event(tx, dossier.id, parse_event(event))

    def _change_the_calendar(self) -> None:
        day = self.calendar.shift(self.today, 6)
        smog = NewChange(date=day, working=False, reason="آلودگی هوا (نمونه)", province="IR-23")
        cold = NewChange(
            date=self.calendar.shift(self.today, 17),
            until=self.calendar.shift(self.today, 18),
            working=False,
            reason="سرمای شدید (نمونه)",
            provinces=["IR-01", "IR-02", "IR-03"],
        )
        mistyped = smog.model_copy(update={"date": self.calendar.shift(day, 5)})
        summer = NewDecree(
            weekend=["wed", "thu", "fri"],
            effective_from=self.calendar.shift(self.today, 60),
            provinces=["IR-06"],
            reason="کمبود برق (نمونه)",
        )
        with self.store.write(ADMIN) as tx:
            change_day(tx, smog)
            change_day(tx, cold)
            decree_week(tx, summer)
            mistake = change_day(tx, mistyped).recorded.position
            void_change(tx, mistake, CalendarMistake(reason="روز تعطیلی اشتباه ثبت شده بود."))

    def _post_a_letter(self) -> None:
        company = self.reference.organisations[sector.SHOWCASE["company"]]
        with self.store.write(self.users[str(company.parent), "clerk"]) as tx:
            letter = {"number": "۷۹۰۰/ص", "date": tx.today, "registered_on": tx.today}
            about = {"sender": company.name, "subject": f"سناریوی {sector.THREATS['water'][1]}"}
            take_letter(tx, parse(NewLetter, letter | about))

    def _order_an_exercise(self) -> None:
        parent = sector.SHOWCASE["parent"]
        order = {
            "title": "مانور سراسری خشکسالی",
            "type": "tabletop",
            "level": 3,
            "dates": [self.calendar.shift(self.today, 45)],
            "organisations": [o.code for o in self.reference.subtree(parent) if o.parent == parent],
            "letter_no": "۷۹۰۱/ص",
        }
        with self.store.write(self.users[parent, "clerk"]) as tx:
            place_order(tx, parse(NewOrder, order))


def _arrange_evaluation(tx: Transaction, id: int) -> None:
    save_tables(tx, id, "objectives", parse(Tables, {"objectives": content.OBJECTIVES}))
    save_form(tx, id, None, parse(NewForm, content.OWN_FORM))
    named = [
        {"site": sheet["site"], "form": sheet["form"], "username": "company-evaluator"}
        for sheet in content.SHEETS
    ]
    name_evaluators(tx, id, parse(NamedEvaluators, {"evaluators": named}))
