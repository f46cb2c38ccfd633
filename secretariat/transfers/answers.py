"""Remember what an office has said that its registers' headings and names stand for."""

from collections.abc import Mapping

from registers import bare, company_key, meanings
from secretariat.access import require_importer
from secretariat.exercises import company_in_scope
from secretariat.storage import ImportAnswers, Transaction, stored_facts
from workflow import require_one_of


def remembered_answers(tx: Transaction) -> ImportAnswers:
    """Headings go by their bare text, and names by `company_key`."""
    stored = stored_facts(tx.connection, ImportAnswers, [tx.office.code])
    headings: dict[str, str] = {}
    companies: dict[str, str] = {}
    for _, _, given in stored:
        headings |= given.headings
        companies |= given.companies
    known = {"", *meanings(tx.rulebook)}
    return ImportAnswers(
        {heading: key for heading, key in headings.items() if key in known},
        {name: code for name, code in companies.items() if code},
    )


def remember_answers(
    tx: Transaction, headings: Mapping[str, str], companies: Mapping[str, str]
) -> None:
    """Record the answers that are new. An empty one leaves a column out, or forgets a name."""
    require_importer(tx)
    for key in filter(None, headings.values()):
        require_one_of(meanings(tx.rulebook), key, "columns")
    for code in filter(None, companies.values()):
        company_in_scope(tx, code)
    known = remembered_answers(tx)
    by_heading = {bare(heading[:300]): key for heading, key in headings.items()}
    by_name = {company_key(name[:500]): code for name, code in companies.items()}
    new = ImportAnswers(
        {heading: key for heading, key in by_heading.items() if known.headings.get(heading) != key},
        {name: code for name, code in by_name.items() if known.companies.get(name, "") != code},
    )
    if new.headings or new.companies:
        tx.record_fact(tx.office.code, new)
