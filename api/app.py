"""Assemble the API's routes into one application."""

from importlib.metadata import version

from fastapi import APIRouter, FastAPI
from fastapi_offline import FastAPIOffline
from prometheus_client import CollectorRegistry

from api import problems
from api.description import DESCRIPTION, complete_description
from api.routes import (
    audit,
    calendar,
    directory,
    documents,
    evaluations,
    exercises,
    health,
    letters,
    notifications,
    orders,
    organisations,
    registers,
    reports,
    scenarios,
    tables,
    users,
)
from secretariat import Store

PREFIX = "/api/v1"
API_PATHS = ("/api/", "/healthz", "/metrics", "/docs", "/openapi.json", "/static-offline-docs/")


def create_api(store: Store, metrics: CollectorRegistry, base_url: str | None = None) -> FastAPI:
    app = FastAPIOffline(
        title="Mohlat",
        version=version("mohlat"),
        description=DESCRIPTION,
        docs_url="/docs",
        redoc_url=None,
        # Swagger UI would otherwise ask a validator on the internet for its badge.
        swagger_ui_parameters={"validatorUrl": None, "defaultModelsExpandDepth": 0},
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.store, app.state.base_url = store, base_url
    app.state.metrics = metrics
    versioned = APIRouter(prefix=PREFIX)
    for feature in (
        *(exercises, documents, scenarios, tables, evaluations, calendar, organisations),
        *(directory, users, orders, letters, registers, reports, notifications, audit),
    ):
        versioned.include_router(feature.router)
    app.include_router(versioned)
    app.include_router(health.router)
    problems.install(app)
    complete_description(app)
    return app
