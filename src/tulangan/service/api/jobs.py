"""Making, watching, cancelling and removing jobs."""

import logging
from datetime import datetime
from http import HTTPStatus
from pathlib import Path

from anyio import to_thread
from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, Field

from tulangan.detailing.settings.load import parse_settings, require_site
from tulangan.detailing.settings.write import project_text
from tulangan.detailing.sni.sni1726.hazard import site_hazard
from tulangan.service.api import refusals
from tulangan.service.api.context import (
    PUBLIC,
    Owner,
    OwnJob,
    Service,
    TheService,
    file_field,
    form_body,
    text_field,
)
from tulangan.service.api.refusals import language_of
from tulangan.service.api.uploads import Form, read_form
from tulangan.service.execution.broker import BrokerDownError
from tulangan.service.job import OUTPUTS, chosen_outputs
from tulangan.service.store.disk import link_or_copy
from tulangan.service.store.folder import MODEL, PROJECT
from tulangan.service.store.record import JobRecord, State, Verdict, new_id

router = APIRouter(prefix="/api/jobs", tags=[PUBLIC])

_FIELDS = {
    "model": file_field("The IFC or IFCZIP file."),
    "model_id": text_field("For the page, and may change with it: an id from POST /api/models."),
    "project": file_field("The project file, as a file or as text."),
    "set": text_field("KEY=VALUE laid over the project file, as site.ss=0.8. May be repeated."),
    "only": text_field(f"Which outputs to make, separated by commas: {', '.join(OUTPUTS)}."),
}

_log = logging.getLogger(__name__)


class Created(BaseModel):
    id: str


class Job(BaseModel):
    id: str
    state: State
    stage: str | None = Field(description="The step under way, or the last one reached.")
    progress: float = Field(description="From 0 to 1.")
    error: str | None = Field(description="Why the job failed, and what to do.")
    error_code: str | None
    error_field: str | None
    files: list[str] = Field(description="Names to download; empty until the job is done.")
    status: Verdict | None = Field(description="The verdict on the building, once the job is done.")
    name: str = Field(description="The project's name.")
    model: str = Field(description="The name of the model's file.")
    attempts: int
    created: datetime
    finished: datetime | None


@router.post("", status_code=HTTPStatus.ACCEPTED, openapi_extra=form_body(**_FIELDS))
async def submit_a_job(
    request: Request, response: Response, service: TheService, owner: Owner
) -> Created:
    """The job is on disk before the answer is sent, and will run even if the broker is down."""
    service.require_room(request)
    await to_thread.run_sync(_require_place_in_queue, service)
    with service.data.workspace() as folder:
        form = await read_form(request, _FIELDS, folder, service.config)
        record = await to_thread.run_sync(_add, service, form, folder, owner)
    await to_thread.run_sync(_send, service, record.id)
    response.headers["Location"] = f"{router.prefix}/{record.id}"
    return Created(id=record.id)


@router.get("")
def list_jobs(request: Request, service: TheService, owner: Owner) -> list[Job]:
    """Your jobs, newest first."""
    return [_shown(job, request) for job in reversed(service.jobs.all()) if job.owner == owner]


@router.get("/{id}")
def read_a_job(request: Request, job: OwnJob) -> Job:
    """`done` means that the files are there; `status` says whether the building passes."""
    return _shown(job, request)


@router.delete("/{id}", response_model=Job, responses={204: {"description": "Removed."}})
def cancel_or_remove_a_job(
    request: Request, job: OwnJob, service: TheService, keep: bool = False
) -> Job | Response:
    """Cancels a job that is queued or running. Removes one that has ended, unless `?keep=true`."""
    if not job.is_active and not keep:
        service.jobs.remove(job.id)
        return Response(status_code=HTTPStatus.NO_CONTENT)
    service.jobs.change(job.id, lambda record: record.cancelled() if record.is_active else None)
    # One that ended in this very moment is kept: its owner meant to stop it, not to lose it.
    return _shown(service.own_job(job.id, job.owner), request)


def _require_place_in_queue(service: Service) -> None:
    waiting = len(service.jobs.queued())
    if waiting >= service.config.max_queue:
        raise refusals.busy(waiting)


def _add(service: Service, form: Form, folder: Path, owner: str) -> JobRecord:
    model = _model(service, form, folder, owner)
    settings = parse_settings(form.content("project"), form.texts("set"))
    require_site(settings)
    site_hazard(settings)  # Refuses now what would otherwise fail after its wait in the queue.
    only = tuple(sorted(chosen_outputs(form.texts("only") or None)))
    (folder / PROJECT).write_bytes(project_text(settings).encode())
    record = JobRecord(
        id=new_id(), owner=owner, model=model.name, name=settings.project.name, only=only
    )
    with service.data.lock("queue", "length"):
        _require_place_in_queue(service)
        service.jobs.add(record, folder)
    return record


def _model(service: Service, form: Form, folder: Path, owner: str) -> Path:
    model_id = form.text("model_id")
    if bool(form.model) == bool(model_id):
        raise refusals.invalid(
            MODEL,
            "Send the IFC file as `model`, or else name an upload in `model_id`.",
            "Kirim berkas IFC pada `model`, atau sebutkan unggahannya pada `model_id`.",
        )
    if form.model:
        return form.model
    upload = service.own_model(model_id, owner, "model_id")
    link_or_copy(service.models.model(upload), folder / MODEL / upload.model)
    return folder / MODEL / upload.model


def _send(service: Service, job_id: str) -> None:
    try:
        service.broker.send(job_id)
    except BrokerDownError as error:
        _log.warning("Job %s waits for the broker to come back: %s", job_id, error)


def _shown(record: JobRecord, request: Request) -> Job:
    failure = record.failure
    return Job(
        **record.model_dump(include=set(Job.model_fields)),
        error=failure.message.of(language_of(request)) if failure else None,
        error_code=failure.code if failure else None,
        error_field=failure.field if failure else None,
    )
