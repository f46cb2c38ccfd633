"""An exercise's forms and evaluators are arranged here, and lessons are summed across offices."""

from secretariat.evaluations.drafts import (
    Draft,
    SheetKey,
    drop_draft,
    keep_draft,
    open_to_score,
    own_drafts,
)
from secretariat.evaluations.evaluators import (
    NamedEvaluators,
    assigned_to_caller,
    name_evaluators,
    possible_evaluators,
)
from secretariat.evaluations.forms import (
    CopiedForms,
    NewForm,
    copy_forms,
    earlier_with_forms,
    form_among,
    forms_ever,
    remove_form,
    save_form,
)
from secretariat.evaluations.lessons import FoundFault, Lessons, Total, faults_of, lessons_of_year

__all__ = [
    "CopiedForms",
    "Draft",
    "FoundFault",
    "Lessons",
    "NamedEvaluators",
    "NewForm",
    "SheetKey",
    "Total",
    "assigned_to_caller",
    "copy_forms",
    "drop_draft",
    "earlier_with_forms",
    "faults_of",
    "form_among",
    "forms_ever",
    "keep_draft",
    "lessons_of_year",
    "name_evaluators",
    "open_to_score",
    "own_drafts",
    "possible_evaluators",
    "remove_form",
    "save_form",
]
