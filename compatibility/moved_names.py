"""The table of released names that have moved. Add a row when you move or rename one."""

from collections.abc import Mapping
from typing import NamedTuple


class Moved(NamedTuple):
    was: str | None = None
    """The module had this path in a release."""
    names: Mapping[str, str] = {}
    """Each released name maps to today's.

    `Class.member` is a member, and `function(argument)` is an argument. A new name that has dots
    in it is in another module.
    """


MOVED = {
    "api.dependencies": Moved(was="api.calls", names={"Post": "IdempotentCall"}),
    "api.routes.calendar": Moved(names={"Office": "OfficeQuery"}),
    "calendars.parsing": Moved(was="calendars.reading"),
    "dashboard.request_context": Moved(
        was="dashboard.visits",
        names={"Member.reference": "reference_data", "Member.may_plan": "may.register_exercises"},
    ),
    "formats.ece_out": Moved(names={"Heading": "Letterhead"}),
    "formats.pdf": Moved(names={"Sheet": "Printout"}),
    "mohlat.serving": Moved(names={"Site.gate": "middleware"}),
    "notifications.news_wording": Moved(was="notifications.news"),
    "notifications.smtp": Moved(was="notifications.post"),
    "notifications.wording": Moved(names={"Line": "MailLine", "Item": "MailItem"}),
    "notifications.worker": Moved(names={"Channel": "Sender"}),
    "registers": Moved(names={"Entry": "RegisterRow"}),
    "registers.parsing": Moved(was="registers.reading", names={"Entry": "RegisterRow"}),
    "scenarios": Moved(
        names={
            "Review": "CheckedScenario",
            "open_review": "open_scenario",
            "put_content": "save_content",
        }
    ),
    "scenarios.content": Moved(names={"Row": "TableRow", "Toll": "TollInput"}),
    "scenarios.storage": Moved(
        was="scenarios.keeping",
        names={
            "Review": "CheckedScenario",
            "open_review": "open_scenario",
            "put_content": "save_content",
            "Earlier": "EarlierExercise",
        },
    ),
    "scenarios.workbook": Moved(
        names={
            "write_template": "scenarios.template.write_template",
            "shown": "scenarios.template.shown",
        }
    ),
    "secretariat.access": Moved(
        names={
            "known": "known_organisation",
            "managed": "managed_organisation",
            "own_or_below": "organisation_in_scope",
        }
    ),
    "secretariat.exercises.announcements": Moved(
        was="secretariat.news", names={"standing_of": "turn_marker"}
    ),
    "secretariat.exercises.assisting": Moved(was="secretariat.assisting"),
    "secretariat.exercises.derived_tables": Moved(
        was="secretariat.current",
        names={
            "save": "save_derived_rows",
            "in_batches": "load_in_batches_unchecked",
            "DETAILS": "DETAIL_TABLES",
        },
    ),
    "secretariat.exercises.documents": Moved(
        was="secretariat.documents", names={"readings": "list_openings"}
    ),
    "secretariat.exercises.dossiers": Moved(
        was="secretariat.dossiers",
        names={
            "load": "load_dossiers_unchecked",
            "assemble": "assemble_dossier",
            "Dossier.around": "circumstances",
            "Dossier(around)": "circumstances",
            "actor_of": "secretariat.access.actor_of",
        },
    ),
    "secretariat.exercises.history": Moved(
        was="secretariat.history", names={"Line": "HistoryLine", "history": "read_history"}
    ),
    "secretariat.exercises.inputs": Moved(
        was="secretariat.exercise_inputs", names={"Step": "PlainStep"}
    ),
    "secretariat.exercises.past_exercises": Moved(was="secretariat.past_exercises"),
    "secretariat.exercises.planning": Moved(was="secretariat.planning"),
    "secretariat.exercises.recording": Moved(
        was="secretariat.exercises",
        names={"keep": "save_events", "admitted": "check_event", "free_id": "next_exercise_id"},
    ),
    "secretariat.exercises.track_records": Moved(was="secretariat.track_records"),
    "secretariat.letters.inbox": Moved(was="secretariat.letters", names={"Filed": "FiledLetter"}),
    "secretariat.letters.inputs": Moved(was="secretariat.letter_inputs"),
    "secretariat.letters.outgoing": Moved(was="secretariat.outgoing_letters"),
    "secretariat.letters.suggestions": Moved(was="secretariat.suggestions"),
    "secretariat.maintenance.backups": Moved(was="secretariat.backups"),
    "secretariat.maintenance.installation": Moved(was="secretariat.installation"),
    "secretariat.maintenance.verification": Moved(
        was="secretariat.verification", names={"Verdict": "Verification"}
    ),
    "secretariat.offices.calendar_changes": Moved(was="secretariat.calendar_changes"),
    "secretariat.offices.organisations": Moved(was="secretariat.organisations"),
    "secretariat.offices.rulebooks": Moved(
        was="secretariat.rulebooks", names={"found": "create_tree", "adopt": "adopt_rulebook"}
    ),
    "secretariat.outbox.deliveries": Moved(
        was="secretariat.outbox",
        names={
            "Status": "DeliveryStatus",
            "claim": "claim_delivery",
            "settle": "settle_delivery",
            "counts": "count_deliveries",
            "forget_settled": "forget_old_deliveries",
        },
    ),
    "secretariat.outbox.event_feed": Moved(was="secretariat.event_feed"),
    "secretariat.outbox.heartbeat": Moved(
        was="secretariat.pulse",
        names={
            "Pulse": "Heartbeat",
            "beat": "record_heartbeat",
            "read_pulse": "read_heartbeat",
            "State": "WorkerState",
        },
    ),
    "secretariat.outbox.webhooks": Moved(
        was="secretariat.webhooks", names={"require_allowed": "require_allowed_host"}
    ),
    "secretariat.overviews.desk": Moved(was="secretariat.desk", names={"desk": "read_desk"}),
    "secretariat.overviews.lists": Moved(was="secretariat.lists"),
    "secretariat.overviews.reports": Moved(was="secretariat.reports"),
    "secretariat.reminders.calendar_feeds": Moved(was="secretariat.calendar_feeds"),
    "secretariat.reminders.digest_log": Moved(
        was="secretariat.digests",
        names={"open_dossiers": "running_dossiers_unchecked", "note_digest": "save_digest"},
    ),
    "secretariat.storage.database": Moved(was="secretariat.database"),
    "secretariat.storage.document_files": Moved(
        was="secretariat.archive",
        names={
            "Archive": "DocumentFiles",
            "DocumentFiles.keep": "save",
            "DocumentFiles.keep_bytes": "save_bytes",
            "DocumentFiles.hold": "set_aside",
            "DocumentFiles.held": "read_set_aside",
        },
    ),
    "secretariat.storage.facts": Moved(
        was="secretariat.facts",
        names={"Reading": "DocumentOpened", "encode": "encode_fact", "decode": "decode_fact"},
    ),
    "secretariat.storage.idempotency": Moved(was="secretariat.idempotency"),
    "secretariat.storage.ledger": Moved(was="secretariat.ledger"),
    "secretariat.storage.prepared": Moved(was="secretariat.prepared"),
    "secretariat.storage.reference_data": Moved(
        was="secretariat.reference",
        names={
            "Reference": "ReferenceData",
            "recorded": "stored_facts",
            "as_user": "user_from_row",
            "KINDS": "REFERENCE_FACTS",
        },
    ),
    "secretariat.storage.store": Moved(
        was="secretariat.store",
        names={
            "Store.archive": "document_files",
            "Store.reference": "reference_data",
            "Transaction.reference": "reference_data",
            "Transaction.entry": "ledger_row",
            "Transaction.note": "record_fact",
        },
    ),
    "secretariat.storage.tables": Moved(was="secretariat.tables"),
    "secretariat.transfers.exports": Moved(was="secretariat.exports"),
    "secretariat.transfers.imports": Moved(
        was="secretariat.imports", names={"Outcome": "ImportOutcome"}
    ),
    "secretariat.users.accounts": Moved(
        was="secretariat.users",
        names={
            "find_user": "find_user_unchecked",
            "save": "save_user",
            "names": "display_names",
            "enrol": "create_user",
        },
    ),
    "secretariat.users.recipients": Moved(
        was="secretariat.readers",
        names={"Reader": "Recipient", "readers": "recipients_at", "find_reader": "find_recipient"},
    ),
    "secretariat.users.sessions": Moved(
        was="secretariat.sessions",
        names={
            "begin": "begin_session",
            "resume": "resume_session",
            "end": "end_session",
            "forget_expired": "forget_expired_sessions",
        },
    ),
    "secretariat.users.stand_ins": Moved(
        was="secretariat.stand_ins",
        names={
            "appoint": "appoint_stand_in",
            "end": "end_stand_in",
            "standing_in_for": "secretariat.access.standing_in_for",
        },
    ),
    "secretariat.users.tokens": Moved(
        was="secretariat.tokens", names={"digest": "hash_secret", "bearer": "user_of_token"}
    ),
    "web": Moved(names={"Gate": "RequestMiddleware", "Form": "PostedForm"}),
    "web.bodies": Moved(names={"Form": "PostedForm"}),
    "web.middleware": Moved(was="web.gate", names={"Gate": "RequestMiddleware"}),
    "workflow": Moved(
        names={
            "standing": "effective_events",
            "Offer": "AvailableAction",
            "offers": "available_actions",
            "one_of": "require_one_of",
            "summary": "evaluation_results",
            "may_amend": "may_void_or_correct",
        }
    ),
    "workflow.action_names": Moved(was="workflow.naming"),
    "workflow.amendments": Moved(names={"amend(around)": "circumstances"}),
    "workflow.assessment": Moved(
        names={"assess(around)": "circumstances", "judge(around)": "circumstances"}
    ),
    "workflow.authority": Moved(names={"may_amend": "may_void_or_correct"}),
    "workflow.available_actions": Moved(
        was="workflow.offers",
        names={
            "Offer": "AvailableAction",
            "offers": "available_actions",
            "available_actions(around)": "circumstances",
        },
    ),
    "workflow.evaluation": Moved(names={"summary": "evaluation_results"}),
    "workflow.flags": Moved(names={"Code": "FlagCode", "flags(around)": "circumstances"}),
    "workflow.guards": Moved(
        names={
            "lack_of_experience(around)": "circumstances",
            "needs_waiver(around)": "circumstances",
            "objections(around)": "circumstances",
            "require_no_new_lateness(around)": "circumstances",
            "unexcused(around)": "circumstances",
        }
    ),
    "workflow.machine": Moved(names={"Condition": "Predicate"}),
    "workflow.obligations": Moved(
        names={"Kind": "ObligationKind", "obligations(around)": "circumstances"}
    ),
    "workflow.paper": Moved(
        names={
            "Transcription.around": "circumstances",
            "all_paper_steps": "workflow.paper_keys.all_paper_steps",
            "days_on_record": "workflow.paper_keys.days_on_record",
            "Transcription(around)": "circumstances",
        }
    ),
    "workflow.recording": Moved(
        names={
            "admit(around)": "circumstances",
            "completed(around)": "circumstances",
            "record(around)": "circumstances",
            "stamped(around)": "circumstances",
        }
    ),
    "workflow.registration": Moved(
        names={
            "open_file(around)": "circumstances",
            "paper_warnings(around)": "circumstances",
            "register(around)": "circumstances",
        }
    ),
    "workflow.reminders": Moved(names={"reminders(around)": "circumstances"}),
    "workflow.replay": Moved(names={"standing": "effective_events", "begin": "new_exercise"}),
    "workflow.rulebook": Moved(
        names={
            "one_of": "require_one_of",
            "Need": "RowNeed",
            "Evaluation": "EvaluationRules",
            "Step.text": "main_document",
            "CalendarRules.reading": "locale",
        }
    ),
    "workflow.validation": Moved(
        was="workflow.mistakes",
        names={"mistakes": "find_mistakes", "losses": "find_breaking_changes"},
    ),
}
