from language import Refusal
from web import status_of


def kinds_of(refusal):
    for kind in refusal.__subclasses__():
        if kind.__module__.startswith("language."):
            yield kind
            yield from kinds_of(kind)


def test_each_kind_of_refusal_has_its_status():
    statuses = {kind.__name__: status_of(kind.__new__(kind)) for kind in kinds_of(Refusal)}
    assert statuses == {
        "UnknownCaller": 401,
        "Forbidden": 403,
        "NotFound": 404,
        "Conflict": 409,
        "TooLarge": 413,
        "BadInput": 422,
        "TooMany": 429,
        "Unavailable": 503,
        "Busy": 503,
        "DiskFull": 507,
    }
