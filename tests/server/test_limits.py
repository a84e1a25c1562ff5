"""Limits of time, memory and disk, and bad models, each met by a real job."""

import shutil
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from threading import Event

import psutil
import pytest
from serving import TULANGAN
from small_job import PROJECT

from tulangan.service.config import Config
from tulangan.service.execution.attempt import take_job
from tulangan.service.store.disk import link_or_copy
from tulangan.service.store.record import JobRecord, new_id


def failure_of(jobs, model, config):
    record = JobRecord(id=new_id(), owner="", model=model.name)
    with jobs.data.workspace() as folder:
        link_or_copy(model, folder / "model" / model.name)
        (folder / "project.toml").write_text(PROJECT)
        jobs.add(record, folder)
    before = psutil.Process().children()
    take_job(jobs, record.id, config, Event())
    record = jobs.get(record.id)
    assert (record.state, record.attempts, record.files) == ("failed", 1, ())
    assert not jobs.result(record).exists() and not any(jobs.data.scratch.iterdir())
    assert psutil.Process().children() == before
    return record.failure


def test_a_job_is_stopped_at_its_time_limit(jobs, hut):
    failure = failure_of(jobs, hut, Config(job_seconds=0.1))
    assert failure.code == "out_of_time" and "0.1 s" in failure.message.en


def test_a_job_is_stopped_at_its_memory_limit(jobs, hut):
    failure = failure_of(jobs, hut, Config(job_memory_mb=30))
    assert failure.code == "out_of_memory" and "30 MB" in failure.message.en


def test_a_file_that_is_no_ifc_fails_at_once_and_shows_no_path_of_the_server(jobs, tmp_path):
    (tmp_path / "denah.ifc").write_bytes(b"AC1032" + bytes(100))
    failure = failure_of(jobs, tmp_path / "denah.ifc", Config())
    assert failure.code == "refused"
    assert "denah.ifc" in failure.message.en and str(jobs.data.root) not in failure.message.en


@pytest.mark.slow
def test_uploads_are_streamed_and_one_too_large_is_refused_by_its_headers(site):
    web = site.web(max_upload_mb=200)
    client, multipart = web.api.client, {"Content-Type": "multipart/form-data; boundary=b"}
    client.get("/healthz")
    before, held = web.process.memory_info().rss, []

    def body(megabytes):
        yield b'--b\r\nContent-Disposition: form-data; name="model"; filename="a.ifc"\r\n\r\n'
        for _ in range(megabytes):
            yield bytes(1_000_000)
            held.append(web.process.memory_info().rss - before)
        yield b"\r\n--b--\r\n"

    assert client.post("/api/models", content=body(201), headers=multipart).status_code == 413
    kept = client.post("/api/models", content=body(200), headers=multipart).json()
    assert (site.data / "models" / kept["id"] / "model" / "a.ifc").stat().st_size == 200_000_000
    assert max(held) < 50_000_000
    shutil.rmtree(site.data / "models" / kept["id"])

    with closing(HTTPConnection("127.0.0.1", client.base_url.port, timeout=60)) as connection:
        connection.request("POST", "/api/jobs", headers=multipart | {"Content-Length": "600000000"})
        assert connection.getresponse().status == 413


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_a_worker_that_cannot_write_a_whole_file_gives_a_clear_error(site, hut):
    site.redis()
    api, worker = site.web().api, site.worker()
    worker.process.rlimit(psutil.RLIMIT_FSIZE, (8_000, psutil.RLIM_INFINITY))
    job = api.ended(api.submit(hut, only="ifc"))
    assert (job["state"], job["error_code"], job["files"]) == ("failed", "disk_full", [])
    worker.process.rlimit(psutil.RLIMIT_FSIZE, (psutil.RLIM_INFINITY,) * 2)
    api.done(api.submit(hut, only="ifc"))


@pytest.mark.slow
def test_a_disk_that_fills_in_mid_job_gives_a_clear_error_and_the_service_goes_on(site, hut):
    """The data folder is a small file system that only the service's own process can see."""
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    mount = 'mount -t tmpfs -o size=8m tmpfs "$0"'
    site.data.mkdir()
    if not shutil.which("unshare") or subprocess.run([*private, mount, site.data]).returncode:
        pytest.skip("this account may not make a file system of its own")
    serve = [*TULANGAN, "serve", "--port", 0, "--data", site.data]
    web = site.web([*private, f'{mount} && exec "$@"', site.data, *serve], min_free_mb=0.1)
    job_id = web.api.submit(hut, only="ifc")
    child = web.job_process()
    child.suspend()
    filler = Path(f"/proc/{web.process.pid}/root{site.data}") / "filler"
    with pytest.raises(OSError, match="No space"):
        filler.write_bytes(bytes(9_000_000))
    child.resume()

    job = web.api.ended(job_id)
    assert (job["state"], job["files"]) == ("failed", [])
    assert "disk is full" in job["error"]
    assert web.api.post_job(hut).status_code == 507
    assert web.api.client.get("/healthz").json()["disk_full"]
    filler.unlink()
    web.api.done(web.api.submit(hut, only="json"))
