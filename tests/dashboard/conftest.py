from collections import defaultdict

import pytest


@pytest.fixture
def addresses(app):
    """Every address of the dashboard for a method, so that a new page cannot escape a test."""

    def of(method, **values):
        filled = defaultdict(lambda: 1, values)
        paths = app.dashboard.openapi()["paths"]
        found = [path.format_map(filled) for path, methods in paths.items() if method in methods]
        assert len(found) > 25
        return found

    return of
