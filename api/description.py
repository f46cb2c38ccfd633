"""Write the parts of the OpenAPI description that no single route owns."""

from typing import Any

from fastapi import FastAPI

from api.problems import MEDIA_TYPE, Problem

DESCRIPTION = """\
Approval paths, working-day deadlines, receipts and flags for emergency exercises.

- Send `Authorization: Bearer TOKEN`. `mohlat init` and `mohlat demo` print tokens.
- A date may be Jalali or Gregorian. In answers, `x` is ISO Gregorian, with `x_jalali` beside it.
- Text for people is Persian, or English if `Accept-Language` prefers it.
- A list is `{"items", "next"}`. Continue it with `?cursor=`.
- A POST that repeats an `Idempotency-Key` gets the first answer again.
- An error is an RFC 9457 problem with a stable `code`.
"""

_PROBLEMS = {
    "401": ("The token is missing, wrong or revoked.", "unknown_caller"),
    "403": ("The caller sees it, but it is not theirs to do.", "forbidden"),
    "404": ("It does not exist, or the caller may not see it.", "not_found"),
    "409": ("A wrong state, a stale version or an unmet guard.", "wrong_state"),
    "413": ("Past a stated limit.", "body_too_large"),
    "422": ("Bad input, unknown fields included.", "bad_date"),
    "429": ("Too many requests. See `Retry-After`.", "too_many_requests"),
    "503": ("The store cannot serve just now.", "database_unavailable"),
    "507": ("The disk is full. Nothing was stored.", "disk_full"),
}
_ONLY_ON_WRITES = ("409",)
"""A GET is described with these only if its route names them."""


def complete_description(app: FastAPI) -> None:
    """Describe errors as the problems that they are, in place of FastAPI's own shape."""
    describe = app.openapi

    def described() -> dict[str, Any]:
        return app.openapi_schema or _with_problems(describe())

    app.openapi = described  # type: ignore[method-assign]


def _with_problems(description: dict[str, Any]) -> dict[str, Any]:
    components = description["components"]
    problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
    components["schemas"] |= problem.pop("$defs") | {"Problem": problem}
    del components["schemas"]["HTTPValidationError"], components["schemas"]["ValidationError"]
    components["responses"] = {f"Problem{status}": _response(status) for status in _PROBLEMS}
    for operations in description["paths"].values():
        for method, operation in operations.items():
            unstated = set(_ONLY_ON_WRITES) - operation["responses"].keys()
            statuses = [s for s in _PROBLEMS if method != "get" or s not in unstated]
            for status in statuses if "security" in operation else ["503"]:
                operation["responses"][status] = {"$ref": f"#/components/responses/Problem{status}"}
    return description


def _response(status: str) -> dict[str, Any]:
    meaning, code = _PROBLEMS[status]
    example = Problem.of(int(status), code, meaning).model_dump(exclude_none=True)
    schema = {"$ref": "#/components/schemas/Problem"}
    return {"description": meaning, "content": {MEDIA_TYPE: {"schema": schema, "example": example}}}
