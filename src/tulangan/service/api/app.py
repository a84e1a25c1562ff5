"""Puts the routes, the guards, the page and the background work together."""

import logging
import mimetypes
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from http import HTTPStatus
from pathlib import Path
from threading import Event

from anyio import CapacityLimiter
from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from tulangan import __version__
from tulangan.detailing.errors import InputError
from tulangan.detailing.model.text import Text
from tulangan.service.api import general, jobs, models, refusals, results, settings
from tulangan.service.api.context import PAGE, PUBLIC, Service
from tulangan.service.api.guards import Guards
from tulangan.service.api.refusals import Problem, RefusedError
from tulangan.service.config import Config
from tulangan.service.execution import failures
from tulangan.service.execution.attempt import take_job
from tulangan.service.execution.broker import Broker, EmbeddedBroker
from tulangan.service.execution.redis_broker import RedisBroker, celery_app
from tulangan.service.execution.upkeep import keeping_up
from tulangan.service.store.disk import is_no_room
from tulangan.service.store.folder import DataFolder
from tulangan.service.store.jobs import JobStore, UnreadableRecordError
from tulangan.service.store.models import ModelStore

WEB = Path(__file__).parents[1] / "web"

_ERRANDS_AT_ONCE = 2
_FORESEEN = (
    RefusedError,
    InputError,
    RequestValidationError,
    HTTPException,
    UnreadableRecordError,
    ClientDisconnect,
    OSError,
)

_log = logging.getLogger(__name__)


def create_app(data: Path, config: Config) -> FastAPI:
    folder = DataFolder(data)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        with _running(folder, config) as app.state.service:
            yield

    # FastAPI's own documentation pages load their scripts from other sites, so we have our own.
    app = FastAPI(
        title="Tulangan",
        version=__version__,
        summary="Reinforced-concrete design and detailing to SNI 1726 and SNI 2847.",
        openapi_tags=[
            {"name": PUBLIC, "description": "Later versions add to these but never change them."},
            {"name": PAGE, "description": "These serve the web page, and may change with it."},
        ],
        docs_url=None,
        redoc_url=None,
        lifespan=lifespan,
        responses={"4XX": {"model": Problem}, "5XX": {"model": Problem}},
    )
    app.add_middleware(Guards, config=config)
    for kind in (*_FORESEEN, Exception):
        app.add_exception_handler(kind, _on_error)
    # Only says in OpenAPI how a token is sent; the guards have checked it already.
    bearer = [Depends(HTTPBearer(auto_error=False))]
    for routes in (jobs, results, models, settings):
        app.include_router(routes.router, dependencies=bearer)
    app.include_router(general.router)
    _add_pages(app)
    return app


@contextmanager
def _running(data: DataFolder, config: Config) -> Iterator[Service]:
    store, stop = JobStore(data), Event()
    errands = CapacityLimiter(_ERRANDS_AT_ONCE)
    with (
        _broker(store, config, stop) as broker,
        keeping_up(store, broker, config, is_worker=config.redis_url is None),
    ):
        try:
            yield Service(config, data, store, ModelStore(data), broker, stop, errands)
        finally:
            stop.set()


@contextmanager
def _broker(store: JobStore, config: Config, stop: Event) -> Iterator[Broker]:
    if config.redis_url:
        with celery_app(config) as celery:
            yield RedisBroker(celery)
        return
    broker = EmbeddedBroker(lambda id: take_job(store, id, config, stop), config.concurrency, stop)
    broker.start()
    try:
        yield broker
    finally:
        broker.close()


def _add_pages(app: FastAPI) -> None:
    # The Windows registry may call these text/plain, which browsers refuse to use.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    mimetypes.add_type("image/svg+xml", ".svg")

    @app.get("/", include_in_schema=False)
    def page() -> FileResponse:
        return FileResponse(WEB / "index.html")

    @app.get("/docs", include_in_schema=False)
    def reference() -> FileResponse:
        return FileResponse(WEB / "reference.html")

    app.mount("/static", StaticFiles(directory=WEB))


def _on_error(request: Request, error: Exception) -> Response:
    return _refusal(error).response(request)


def _refusal(error: Exception) -> RefusedError:
    match error:
        case RefusedError():
            return error
        case InputError():
            return refusals.of_failure(failures.refused(error))
        case RequestValidationError():
            first = error.errors()[0]
            field = str(first["loc"][-1])
            return refusals.invalid(field, *[f"`{field}`: {first['msg']}."] * 2)
        case HTTPException():
            status = HTTPStatus(error.status_code)
            message = Text(f"{status.phrase}; see /docs.", f"{status.phrase}; lihat /docs.")
            return RefusedError(status, status.name.lower(), message)
        case UnreadableRecordError():
            return refusals.unreadable_record()
        case ClientDisconnect():
            return refusals.invalid(None, "The request was cut short.", "Permintaan terputus.")
    if is_no_room(error):
        return refusals.of_failure(failures.DISK_FULL)
    _log.error("A request failed.", exc_info=error)
    return refusals.of_failure(failures.bug(error))
