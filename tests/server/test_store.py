"""The records on disk, and putting the broker right from them."""

import errno
import os
import time
from datetime import timedelta
from threading import Event

import pytest

from tulangan.detailing.errors import InputError
from tulangan.service.config import Config, read_config
from tulangan.service.execution.attempt import take_job
from tulangan.service.execution.broker import EmbeddedBroker
from tulangan.service.execution.upkeep import expire, recover
from tulangan.service.store.disk import is_no_room, write_whole
from tulangan.service.store.record import JobRecord, new_id, now


def add(jobs, **fields):
    record = JobRecord(id=new_id(), owner="", model="hut.ifc", **fields)
    with jobs.data.workspace() as folder:
        jobs.add(record, folder)
    return record


@pytest.fixture
def broker():
    return EmbeddedBroker(lambda job_id: None, workers=0, stop=Event())


def test_a_write_that_fails_leaves_the_old_content_and_no_litter(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_whole(tmp_path / "job.json", b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        write_whole(tmp_path / "job.json", b"new")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("job.json", b"old")]


def test_a_full_disk_is_recognised_under_another_error():
    wrapped = RuntimeError()
    wrapped.__cause__ = OSError(errno.EDQUOT, "Quota exceeded")
    assert is_no_room(wrapped)
    assert not is_no_room(OSError(errno.EACCES, "Permission denied"))


def test_a_running_job_is_left_alone_until_its_worker_falls_silent(jobs, broker):
    with jobs.data.workspace() as folder:
        record = add(jobs, state="running", attempts=1, claim=folder.name)
        recover(jobs, broker)
        assert (jobs.get(record.id).state, broker.waiting()) == ("running", 0)
        os.utime(folder, (time.time() - 80,) * 2)
        recover(jobs, broker)
        assert (jobs.get(record.id).state, broker.waiting()) == ("queued", 1)


def test_a_running_job_without_a_worker_is_queued_again_once(jobs, broker):
    record = add(jobs, state="running", attempts=2, claim=new_id(), stage="design")
    recover(jobs, broker)
    recover(jobs, broker)
    again = jobs.get(record.id)
    assert (again.state, again.attempts, again.stage, broker.waiting()) == ("queued", 2, None, 1)


def test_a_job_that_has_outlived_three_workers_fails_with_a_reason(jobs, broker):
    record = add(jobs, state="running", attempts=3, claim=new_id())
    recover(jobs, broker)
    assert "worker died during each of 3 tries" in jobs.get(record.id).failure.message.en
    assert broker.waiting() == 0


def test_lost_messages_are_sent_again_and_do_not_pile_up(jobs, broker):
    for _ in range(3):
        add(jobs)
    for _ in range(4):
        recover(jobs, broker)
    assert broker.waiting() == 3


@pytest.mark.parametrize("state", ["running", "done", "failed", "cancelled"])
def test_a_message_for_a_job_that_is_not_queued_does_nothing(jobs, state):
    record = add(jobs, state=state, attempts=1)
    for job_id in (record.id, new_id(), "not an id"):
        take_job(jobs, job_id, Config(), Event())
    assert jobs.all() == [record]


def test_only_jobs_that_ended_long_ago_expire(jobs):
    long_ago = now() - timedelta(days=8)
    waiting = add(jobs, created=long_ago)
    recent = add(jobs, state="done", finished=now() - timedelta(days=6))
    old = add(jobs, state="done", finished=long_ago)
    expire(jobs, Config().keep_days)
    assert jobs.all() == [waiting, recent, old]
    expire(jobs, keep_days=7)
    assert jobs.all() == [waiting, recent]
    assert not (jobs.data.jobs / old.id).exists()


def test_day_old_uploads_and_dead_workspaces_go_but_a_live_workspace_stays(jobs):
    stale, fresh, dead = (part / new_id() for part in [jobs.data.models] * 2 + [jobs.data.scratch])
    for folder in (stale, fresh, dead):
        folder.mkdir()
    os.utime(stale, (time.time() - 90_000,) * 2)
    with jobs.data.workspace() as live:
        expire(jobs, keep_days=1)
        assert {folder for folder in (stale, fresh, dead, live) if folder.exists()} == {fresh, live}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("TULANGAN_MAX_UPLOAD_MB", "500 MB"),
        ("TULANGAN_JOB_SECONDS", "0"),
        ("TULANGAN_KEEP_DAYS", "nan"),
        ("TULANGAN_REDIS_URL", "localhost:6379"),
        ("TULANGAN_TOKENS", "secret"),
    ],
)
def test_a_bad_setting_is_refused_by_its_name(name, value):
    with pytest.raises(InputError, match=name):
        read_config({name: value})


def test_empty_settings_leave_the_defaults():
    config = read_config(
        {"TULANGAN_KEEP_DAYS": "", "TULANGAN_TOKENS": " ", "TULANGAN_REDIS_URL": ""}
    )
    assert config == Config()
    assert config.max_upload_mb == 500
