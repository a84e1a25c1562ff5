from contextlib import ExitStack

import pytest
from fastapi.testclient import TestClient
from serving import Api, Site
from small_job import write_hut

from tulangan.service.api.app import create_app
from tulangan.service.config import Config
from tulangan.service.store.folder import DataFolder
from tulangan.service.store.jobs import JobStore


@pytest.fixture(scope="session")
def hut(tmp_path_factory):
    return write_hut(tmp_path_factory.mktemp("hut") / "hut.ifc")


@pytest.fixture
def site(tmp_path):
    with Site(tmp_path) as site:
        yield site


@pytest.fixture
def jobs(tmp_path):
    return JobStore(DataFolder(tmp_path / "data"))


@pytest.fixture
def open_api(tmp_path):
    """Opens the API in this process. Its Redis is a socket that is never made, so jobs wait."""
    with ExitStack() as stack:

        def opened(**settings):
            config = Config(redis_url=f"redis+socket://{tmp_path / 'absent.sock'}", **settings)
            client = TestClient(
                create_app(tmp_path / "data", config), base_url="http://127.0.0.1:8000"
            )
            return Api(stack.enter_context(client))

        yield opened


@pytest.fixture
def api(open_api):
    return open_api()
