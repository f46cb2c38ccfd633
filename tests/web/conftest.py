"""A bare application, so that `web` is tested apart from the API and the pages."""

import pytest
from fastapi import FastAPI
from fastapi.responses import JSONResponse

from language import Refusal
from web import status_of


@pytest.fixture
def bare():
    app = FastAPI()

    @app.exception_handler(Refusal)
    def refuse(request, refusal):
        return JSONResponse({"code": refusal.code}, status_of(refusal))

    return app
