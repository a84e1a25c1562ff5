"""No job is lost: real workers over a real Redis-protocol server, and the embedded broker."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from redis import Redis
from serving import PATIENCE_S, TULANGAN, clean_environment, is_alive, wait_for
from small_job import PROJECT

from tulangan.service.config import Config
from tulangan.service.execution.redis_broker import QUEUE, RedisBroker, celery_app

pytestmark = pytest.mark.slow

TWO_MINUTES = 120


def held_in_mid_job(runner, api, job_id, at_a_stage=False):
    """The job's process, suspended so that it cannot finish before the blow.

    To be caught `at_a_stage` it is let run in short spells, so that no machine is too fast.
    """
    child = runner.job_process()
    child.suspend()

    def stage_after_a_spell():
        child.resume()
        time.sleep(0.1)
        child.suspend()
        return api.job(job_id)["stage"]

    if at_a_stage:
        wait_for(stage_after_a_spell, "a stage to begin")
    assert api.job(job_id)["state"] == "running"
    return child


def finishes_in_time(api, job_id, attempts):
    started = time.monotonic()
    job = api.done(job_id, TWO_MINUTES)
    print(f"finished {time.monotonic() - started:.1f} s after the fault")
    assert job["attempts"] == attempts
    assert api.file(job_id, "results.json").json()["status"] == job["status"]


def test_a_killed_worker_is_followed_by_another(site, hut):
    site.redis()
    api, first = site.web().api, site.worker()
    job_id = api.submit(hut, only="json")
    child = held_in_mid_job(first, api, job_id, at_a_stage=True)
    site.worker()
    first.kill()
    finishes_in_time(api, job_id, attempts=2)
    # Elsewhere the child must notice by itself, which it cannot while it is suspended.
    assert not is_alive(child) or sys.platform != "linux"
    wait_for(lambda: not any((site.data / "scratch").iterdir()), "the first try's files to go")


def test_a_frozen_worker_is_replaced_and_changes_nothing_when_it_wakes(site, jobs, hut):
    site.redis()
    api, first = site.web().api, site.worker()
    job_id = api.submit(hut, only="json")
    child = held_in_mid_job(first, api, job_id)
    # Under the lock, so that it is not frozen in the moment that it holds it itself.
    with jobs.data.lock(job_id, "record"):
        first.process.suspend()
        wait_for(lambda: first.process.status() == psutil.STATUS_STOPPED, "the worker to freeze")
    child.resume()
    wait_for(lambda: not is_alive(child), "the first try to finish unseen")
    # Spares the test the wait of 75 s.
    os.utime(jobs.data.scratch / jobs.get(job_id).claim, (time.time() - 80,) * 2)
    site.worker()
    finishes_in_time(api, job_id, attempts=2)
    done, results = api.job(job_id), api.file(job_id, "results.json").content
    first.process.resume()
    first.wait_to_say(f"{job_id} is done")
    assert (api.job(job_id), api.file(job_id, "results.json").content) == (done, results)


def test_jobs_finish_after_redis_restarts_empty(site, hut):
    redis = site.redis()
    api, worker = site.web().api, site.worker()
    running = api.submit(hut, only="json")
    child = held_in_mid_job(worker, api, running)
    forgotten = api.submit(hut, only="json")
    redis.kill()
    unsent = api.submit(hut, only="json")
    site.redis()
    child.resume()
    for job_id in (running, forgotten, unsent):
        finishes_in_time(api, job_id, attempts=1)


def test_a_job_outlives_its_worker_redis_and_the_web_process_together(site, hut):
    redis, web, worker = site.redis(), site.web(), site.worker()
    job_id = web.api.submit(hut, only="json")
    held_in_mid_job(worker, web.api, job_id)
    for process in (web, redis, worker):
        process.kill()
    site.redis()
    # The new worker finds the job by itself: the web process is not back yet.
    site.worker().wait_to_say(f"{job_id}: try 2")
    finishes_in_time(site.web().api, job_id, attempts=2)


def test_a_restart_of_the_web_process_does_not_disturb_a_worker(site, hut):
    site.redis()
    web, worker = site.web(), site.worker()
    job_id = web.api.submit(hut, only="json")
    child = held_in_mid_job(worker, web.api, job_id)
    web.kill()
    api = site.web().api
    child.resume()
    finishes_in_time(api, job_id, attempts=1)


def test_the_embedded_broker_takes_up_its_jobs_after_a_restart(site, hut):
    web = site.web()
    running, queued = (web.api.submit(hut, only="json") for _ in range(2))
    held_in_mid_job(web, web.api, running)
    web.kill()
    api = site.web().api
    finishes_in_time(api, running, attempts=2)
    finishes_in_time(api, queued, attempts=1)


@pytest.mark.skipif(sys.platform == "win32", reason="terminate() is a kill on Windows")
@pytest.mark.parametrize("is_embedded", [True, False], ids=["embedded", "worker"])
def test_a_process_told_to_stop_hands_its_job_back_uncounted(site, jobs, hut, is_embedded):
    if not is_embedded:
        site.redis()
    web = site.web()
    runner = web if is_embedded else site.worker()
    job_id = web.api.submit(hut, only="json")
    child = held_in_mid_job(runner, web.api, job_id)
    runner.process.terminate()
    runner.process.wait(PATIENCE_S)
    record = jobs.get(job_id)
    assert (record.state, record.attempts, is_alive(child)) == ("queued", 0, False)
    assert "Traceback" not in runner.log


def test_a_message_delivered_twice_runs_once(site, hut):
    site.redis()
    api, workers = site.web().api, [site.worker(), site.worker()]
    broker = RedisBroker(celery_app(Config(redis_url=site.settings["redis_url"])))
    job_id = api.submit(hut, only="json")
    broker.send(job_id)
    done = api.done(job_id)
    broker.send(job_id)
    with Redis.from_url(site.settings["redis_url"]) as redis:
        wait_for(
            lambda: not redis.keys(f"{QUEUE}*") and not redis.hlen("unacked"), "all to be taken"
        )
    assert api.job(job_id) == done
    assert done["attempts"] == 1
    assert sum(worker.log.count(f"{job_id}: try") for worker in workers) == 1


def test_a_job_that_always_crashes_fails_after_three_tries_and_spares_the_worker(site, hut):
    site.redis()
    api, worker = site.web().api, site.worker()
    job_id, crashed = api.submit(hut, only="json"), []
    for _ in range(3):
        crashed.append(worker.job_process(but=crashed))
        crashed[-1].send_signal(signal.SIGSEGV)
    job = api.ended(job_id)
    assert (job["state"], job["attempts"], job["files"]) == ("failed", 3, [])
    assert "crashed (SIGSEGV)" in job["error"]
    assert api.done(api.submit(hut, only="json"))["attempts"] == 1


def test_cancel_stops_the_work_and_frees_the_worker(site, hut):
    site.redis()
    api, worker = site.web().api, site.worker()
    job_id = api.submit(hut, only="json")
    child = held_in_mid_job(worker, api, job_id, at_a_stage=True)
    assert api.client.delete(f"/api/jobs/{job_id}").json()["state"] == "cancelled"
    wait_for(lambda: not is_alive(child), "the job's process to end")
    api.done(api.submit(hut, only="json"))
    assert (api.job(job_id)["state"], api.job(job_id)["files"]) == ("cancelled", [])
    assert not (site.data / "jobs" / job_id / "result").exists()


def comparable(results):
    return {key: value for key, value in json.loads(results).items() if key != "timings_s"}


def test_twenty_jobs_at_once_on_two_workers_give_the_results_of_the_command_line(site, hut):
    """Two sites take turns, so that a mix-up between jobs would show."""
    variants, only = ["site.ss=0.6", "site.ss=1.5"], "ifc,bbs"
    (site.folder / "project.toml").write_text(PROJECT)
    for variant in variants:
        command = [*TULANGAN, "run", hut, "--project", "project.toml", "--set", variant]
        command += ["--only", only, "--out", variant]
        ran = subprocess.run(command, cwd=site.folder, env=clean_environment(), capture_output=True)
        assert ran.returncode in (0, 3), ran.stderr
    expected = [comparable((site.folder / v / "results.json").read_bytes()) for v in variants]
    assert expected[0]["seismic"] != expected[1]["seismic"]

    site.redis()
    api, workers = site.web().api, [site.worker(), site.worker()]
    with ThreadPoolExecutor(20) as pool:
        ids = list(pool.map(lambda n: api.submit(hut, set=variants[n % 2], only=only), range(20)))
    # In the order of the queue, so that a slow machine is given time for each.
    for job in reversed(api.client.get("/api/jobs").json()):
        api.done(job["id"])
    for n, job_id in enumerate(ids):
        assert api.done(job_id)["attempts"] == 1
        assert comparable(api.file(job_id, "results.json").content) == expected[n % 2]
        for name in ("bbs.csv", "bars.abs", "reinforced.ifc"):
            assert (
                api.file(job_id, name).content
                == (site.folder / variants[n % 2] / name).read_bytes()
            )
    assert all(" is done" in worker.log for worker in workers)
