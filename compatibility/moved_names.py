"""The table of released names that have moved. Add a row when you move or rename one."""

from collections.abc import Mapping
from typing import NamedTuple


class Renamed(NamedTuple):
    was: str | None = None
    """The module had this path in a release."""
    names: Mapping[str, str] = {}
    """Each released name maps to today's.

    `Class.member` is a member, and `function(argument)` is an argument. A new name that has dots
    in it is in another module.
    """


MOVED = {
    "api.dependencies": Renamed(was="api.calls", names={"Post": "IdempotentCall"}),
    "api.routes.calendar": Renamed(names={"Office": "OfficeQuery"}),
    "api.routes.scenarios": Renamed(
        names={"get_evaluation": "api.routes.evaluations.get_evaluation"}
    ),
    "api.views.scenarios": Renamed(
        names={
            name: f"api.views.evaluations.{name}"
            for name in ("Criterion", "Evaluation", "FormResult")
        }
    ),
    "calendars.parsing": Renamed(was="calendars.reading"),
    "dashboard.pages.evaluation": Renamed(
        names={"score_form": "dashboard.pages.sheets.score_form"}
    ),
    "dashboard.progress": Renamed(
        names={"offered": "available_to_caller", "next_offer": "forward_action"}
    ),
    "dashboard.request_context": Renamed(
        was="dashboard.visits",
        names={"Member.reference": "reference_data", "Member.may_plan": "may.register_exercises"},
    ),
    "formats.ece_out": Renamed(names={"Heading": "Letterhead"}),
    "formats.pdf": Renamed(names={"Sheet": "Printout"}),
    "mohlat.serving": Renamed(names={"Site.gate": "middleware"}),
    "notifications.news_wording": Renamed(was="notifications.news"),
    "notifications.smtp": Renamed(was="notifications.post"),
    "notifications.wording": Renamed(names={"Line": "MailLine", "Item": "MailItem"}),
    "notifications.worker": Renamed(names={"Channel": "Sender"}),
    "registers": Renamed(names={"Entry": "RegisterRow"}),
    "registers.cells": Renamed(
        names={"as_day": "registers.days.as_day", "as_proposal": "registers.days.as_proposal"}
    ),
    "registers.parsing": Renamed(was="registers.reading", names={"Entry": "RegisterRow"}),
    "scenarios": Renamed(
        names={
            "Review": "CheckedScenario",
            "open_review": "open_scenario",
            "put_content": "save_content",
        }
    ),
    "scenarios.cells": Renamed(names={"ClockTime": "secretariat.fields.ClockTime"}),
    "scenarios.content": Renamed(names={"Row": "TableRow", "Toll": "TollInput"}),
    "scenarios.storage": Renamed(
        was="scenarios.keeping",
        names={
            "Review": "CheckedScenario",
            "open_review": "open_scenario",
            "put_content": "save_content",
            "Earlier": "EarlierExercise",
        },
    ),
    "scenarios.workbook": Renamed(
        names={
            "write_template": "scenarios.template.write_template",
            "shown": "scenarios.template.shown",
        }
    ),
    "secretariat.access": Renamed(
        names={
            "known": "known_organisation",
            "managed": "managed_organisation",
            "own_or_below": "organisation_in_scope",
        }
    ),
    "secretariat.exercises.announcements": Renamed(
        was="secretariat.news", names={"standing_of": "turn_marker"}
    ),
    "secretariat.exercises.assisting": Renamed(was="secretariat.assisting"),
    "secretariat.exercises.derived_tables": Renamed(
        was="secretariat.current",
        names={
            "save": "save_derived_rows",
            "in_batches": "secretariat.exercises.dossiers.load_in_batches_unchecked",
            "DETAILS": "DETAIL_TABLES",
            "Moved": "secretariat.exercises.refreshing.Moved",
            "refresh_below": "secretariat.exercises.refreshing.refresh_below",
            "refresh_open": "secretariat.exercises.refreshing.refresh_open",
            "refresh": "secretariat.exercises.refreshing.refresh",
        },
    ),
    "secretariat.exercises.documents": Renamed(
        was="secretariat.documents", names={"readings": "list_openings"}
    ),
    "secretariat.exercises.dossiers": Renamed(
        was="secretariat.dossiers",
        names={
            "load": "load_dossiers_unchecked",
            "assemble": "assemble_dossier",
            "Dossier.around": "circumstances",
            "Dossier(around)": "circumstances",
            "actor_of": "secretariat.access.actor_of",
        },
    ),
    "secretariat.exercises.history": Renamed(
        was="secretariat.history", names={"Line": "HistoryLine", "history": "read_history"}
    ),
    "secretariat.exercises.inputs": Renamed(
        was="secretariat.exercise_inputs", names={"Step": "PlainStep"}
    ),
    "secretariat.exercises.past_exercises": Renamed(was="secretariat.past_exercises"),
    "secretariat.exercises.planning": Renamed(was="secretariat.planning"),
    "secretariat.exercises.recording": Renamed(
        was="secretariat.exercises",
        names={"keep": "save_events", "admitted": "check_event", "free_id": "next_exercise_id"},
    ),
    "secretariat.exercises.track_records": Renamed(was="secretariat.track_records"),
    "secretariat.letters.inbox": Renamed(was="secretariat.letters", names={"Filed": "FiledLetter"}),
    "secretariat.letters.inputs": Renamed(
        was="secretariat.letter_inputs", names={"LetterFile": "NewLetterFile"}
    ),
    "secretariat.letters.outgoing": Renamed(was="secretariat.outgoing_letters"),
    "secretariat.letters.suggestions": Renamed(was="secretariat.suggestions"),
    "secretariat.maintenance.backups": Renamed(
        was="secretariat.backups", names={"restore": "secretariat.maintenance.restoring.restore"}
    ),
    "secretariat.maintenance.installation": Renamed(was="secretariat.installation"),
    "secretariat.maintenance.verification": Renamed(
        was="secretariat.verification", names={"Verdict": "Verification"}
    ),
    "secretariat.offices.calendar_changes": Renamed(was="secretariat.calendar_changes"),
    "secretariat.offices.organisations": Renamed(was="secretariat.organisations"),
    "secretariat.offices.rulebooks": Renamed(
        was="secretariat.rulebooks", names={"found": "create_tree", "adopt": "adopt_rulebook"}
    ),
    "secretariat.outbox.deliveries": Renamed(
        was="secretariat.outbox",
        names={
            "Status": "DeliveryStatus",
            "claim": "claim_delivery",
            "settle": "settle_delivery",
            "counts": "count_deliveries",
            "forget_settled": "forget_old_deliveries",
        },
    ),
    "secretariat.outbox.event_feed": Renamed(was="secretariat.event_feed"),
    "secretariat.outbox.heartbeat": Renamed(
        was="secretariat.pulse",
        names={
            "Pulse": "Heartbeat",
            "beat": "record_heartbeat",
            "read_pulse": "read_heartbeat",
            "State": "WorkerState",
        },
    ),
    "secretariat.outbox.webhooks": Renamed(
        was="secretariat.webhooks", names={"require_allowed": "require_allowed_host"}
    ),
    "secretariat.overviews.desk": Renamed(was="secretariat.desk", names={"desk": "read_desk"}),
    "secretariat.overviews.lists": Renamed(was="secretariat.lists"),
    "secretariat.overviews.reports": Renamed(was="secretariat.reports"),
    "secretariat.reminders.calendar_feeds": Renamed(was="secretariat.calendar_feeds"),
    "secretariat.reminders.digest_log": Renamed(
        was="secretariat.digests",
        names={"open_dossiers": "running_dossiers_unchecked", "note_digest": "save_digest"},
    ),
    "secretariat.storage.database": Renamed(was="secretariat.database"),
    "secretariat.storage.document_files": Renamed(
        was="secretariat.archive",
        names={
            "Archive": "DocumentFiles",
            "DocumentFiles.keep": "save",
            "DocumentFiles.keep_bytes": "save_bytes",
            "DocumentFiles.hold": "set_aside",
            "DocumentFiles.held": "read_set_aside",
        },
    ),
    "secretariat.storage.facts": Renamed(
        was="secretariat.facts",
        names={"Reading": "DocumentOpened", "encode": "encode_fact", "decode": "decode_fact"},
    ),
    "secretariat.storage.idempotency": Renamed(was="secretariat.idempotency"),
    "secretariat.storage.ledger": Renamed(was="secretariat.ledger"),
    "secretariat.storage.prepared": Renamed(was="secretariat.prepared"),
    "secretariat.storage.reference_data": Renamed(
        was="secretariat.reference",
        names={
            "Reference": "ReferenceData",
            "recorded": "stored_facts",
            "as_user": "user_from_row",
            "KINDS": "REFERENCE_FACTS",
        },
    ),
    "secretariat.storage.store": Renamed(
        was="secretariat.store",
        names={
            "Store.archive": "document_files",
            "Store.reference": "reference_data",
            "Transaction.reference": "reference_data",
            "Transaction.entry": "ledger_row",
            "Transaction.note": "record_fact",
        },
    ),
    "secretariat.storage.tables": Renamed(was="secretariat.tables"),
    "secretariat.transfers.exports": Renamed(was="secretariat.exports"),
    "secretariat.transfers.imports": Renamed(
        was="secretariat.imports", names={"Outcome": "ImportOutcome"}
    ),
    "secretariat.users.accounts": Renamed(
        was="secretariat.users",
        names={
            "find_user": "find_user_unchecked",
            "save": "save_user",
            "names": "display_names",
            "enrol": "create_user",
        },
    ),
    "secretariat.users.recipients": Renamed(
        was="secretariat.readers",
        names={"Reader": "Recipient", "readers": "recipients_at", "find_reader": "find_recipient"},
    ),
    "secretariat.users.sessions": Renamed(
        was="secretariat.sessions",
        names={
            "begin": "begin_session",
            "resume": "resume_session",
            "end": "end_session",
            "forget_expired": "forget_expired_sessions",
        },
    ),
    "secretariat.users.stand_ins": Renamed(
        was="secretariat.stand_ins",
        names={
            "appoint": "appoint_stand_in",
            "end": "end_stand_in",
            "standing_in_for": "secretariat.access.standing_in_for",
        },
    ),
    "secretariat.users.tokens": Renamed(
        was="secretariat.tokens", names={"digest": "hash_secret", "bearer": "user_of_token"}
    ),
    "web": Renamed(names={"Gate": "RequestMiddleware", "Form": "PostedForm"}),
    "web.bodies": Renamed(names={"Form": "PostedForm"}),
    "web.middleware": Renamed(
        was="web.gate", names={"Gate": "RequestMiddleware", "RequestMiddleware.admit(door)": "app"}
    ),
    "workflow": Renamed(
        names={
            "standing": "effective_events",
            "Offer": "AvailableAction",
            "offers": "available_actions",
            "one_of": "require_one_of",
            "summary": "evaluation_results",
            "may_amend": "may_void_or_correct",
        }
    ),
    "workflow.action_names": Renamed(was="workflow.naming"),
    "workflow.amendments": Renamed(names={"amend(around)": "circumstances"}),
    "workflow.assessment": Renamed(
        names={"assess(around)": "circumstances", "judge(around)": "circumstances"}
    ),
    "workflow.authority": Renamed(names={"may_amend": "may_void_or_correct"}),
    "workflow.available_actions": Renamed(
        was="workflow.offers",
        names={
            "Offer": "AvailableAction",
            "offers": "available_actions",
            "available_actions(around)": "circumstances",
        },
    ),
    "workflow.evaluation": Renamed(
        names={"summary": "evaluation_results", "check_scores": "workflow.sheets.check_scores"}
    ),
    "workflow.flags": Renamed(names={"Code": "FlagCode", "flags(around)": "circumstances"}),
    "workflow.guards": Renamed(
        names={
            "lack_of_experience(around)": "circumstances",
            "needs_waiver(around)": "circumstances",
            "objections(around)": "circumstances",
            "require_no_new_lateness(around)": "circumstances",
            "unexcused(around)": "circumstances",
        }
    ),
    "workflow.machine": Renamed(names={"Condition": "Predicate"}),
    "workflow.obligations": Renamed(
        names={"Kind": "ObligationKind", "obligations(around)": "circumstances"}
    ),
    "workflow.paper": Renamed(
        names={
            "Transcription.around": "circumstances",
            "all_paper_steps": "workflow.paper_keys.all_paper_steps",
            "days_on_record": "workflow.paper_keys.days_on_record",
            "Transcription(around)": "circumstances",
        }
    ),
    "workflow.recording": Renamed(
        names={
            "admit(around)": "circumstances",
            "completed(around)": "circumstances",
            "record(around)": "circumstances",
            "stamped(around)": "circumstances",
        }
    ),
    "workflow.registration": Renamed(
        names={
            "open_file(around)": "circumstances",
            "paper_warnings(around)": "circumstances",
            "register(around)": "circumstances",
        }
    ),
    "workflow.reminders": Renamed(names={"reminders(around)": "circumstances"}),
    "workflow.replay": Renamed(names={"standing": "effective_events", "begin": "new_exercise"}),
    "workflow.rulebook": Renamed(
        names={
            "one_of": "require_one_of",
            "Need": "RowNeed",
            "Evaluation": "EvaluationRules",
            "Step.text": "main_document",
            "CalendarRules.reading": "locale",
        }
    ),
    "workflow.validation": Renamed(
        was="workflow.mistakes",
        names={"mistakes": "find_mistakes", "losses": "find_breaking_changes"},
    ),
}
