"""An effect says what an action does to an exercise, and when it could not have happened."""

from collections.abc import Callable

from workflow.effects import dates, deliveries, lessons, preparation, steps
from workflow.effects.order import wrong_state
from workflow.effects.settling import settle
from workflow.events import Action, Event
from workflow.exercise import Exercise

__all__ = ["EFFECTS", "settle", "wrong_state"]

EFFECTS: dict[Action, Callable[[Exercise, Event], None]] = {
    Action.REVISE: preparation.revise,
    Action.RELABEL: preparation.relabel,
    Action.CHECKLIST: preparation.tick,
    Action.ATTACH: preparation.attach,
    Action.CONFIRM: preparation.confirm,
    Action.KEEP_AS_HISTORY: preparation.keep_as_history,
    Action.TRANSFER: preparation.transfer,
    Action.SUBMIT: steps.submit,
    Action.APPROVE: steps.approve,
    Action.WAIVE: steps.waive,
    Action.RETURN: steps.send_back,
    Action.REJECT: steps.reject,
    Action.WITHDRAW: steps.withdraw,
    Action.CANCEL: steps.cancel,
    Action.HOLD: steps.hold,
    Action.REPORT_UNCLEARED: steps.report_uncleared,
    Action.SEND: deliveries.send,
    Action.RECEIVE: deliveries.receive,
    Action.WRITE_OFF: deliveries.write_off,
    Action.FIX_DATE: dates.fix_date,
    Action.POSTPONE: dates.postpone,
    Action.ALLOW_POSTPONEMENT: dates.answer_request,
    Action.REFUSE_POSTPONEMENT: dates.answer_request,
    Action.CHANGE_RULEBOOK: dates.lift_referrals,
    Action.DEADLINE_MOVED: dates.lift_referrals,
    Action.SET_FORMS: lessons.set_forms,
    Action.NAME_EVALUATORS: lessons.name_evaluators,
    Action.EVALUATE: lessons.learn,
    Action.REPORT_FAULT: lessons.learn,
    Action.REMEDY: lessons.learn,
}
