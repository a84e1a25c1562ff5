"""The HTTP API, with no worker: what it keeps, and what it refuses."""

import io
import json
import re
import zipfile

import pytest
from serving import DONE, FAILED, unpack_format_1
from small_job import PROJECT

from tulangan.service.api.app import WEB
from tulangan.service.api.uploads import safe_name


@pytest.fixture
def earlier(tmp_path):
    return unpack_format_1(tmp_path / "data")


def refusal(response):
    problem = response.json()
    assert problem["error"].endswith(".")
    return response.status_code, problem["field"]


def nothing_kept(jobs):
    return not [*jobs.data.jobs.iterdir(), *jobs.data.scratch.iterdir()]


def test_a_job_is_on_disk_and_queued_even_when_the_broker_is_down(api, jobs, hut):
    job_id = api.submit(hut, set=["site.ss=0,8", "project.name=Pos"])
    job, record = api.job(job_id), jobs.get(job_id)
    shown = [job[key] for key in ("state", "stage", "progress", "error", "files", "name")]
    assert shown == ["queued", None, 0, None, [], "Pos"]
    assert re.fullmatch("[0-9a-f]{32}", job_id)
    assert jobs.model(record).read_bytes() == hut.read_bytes()
    assert "ss = 0.8" in api.client.get(f"/api/jobs/{job_id}/project").text
    health = api.client.get("/healthz")
    assert (health.status_code, health.json()["broker"]) == (200, "down")


def test_delete_first_cancels_and_then_removes(api, jobs, hut):
    address = f"/api/jobs/{api.submit(hut)}"
    assert api.client.delete(address).json()["state"] == "cancelled"
    assert api.client.delete(f"{address}?keep=true").json()["state"] == "cancelled"
    assert api.client.delete(address).status_code == 204
    assert refusal(api.client.get(address)) == (404, "id")
    assert nothing_kept(jobs)


@pytest.mark.parametrize(
    ("project", "fields", "field"),
    [
        ("[site]\nss = 0.6\n", {}, "site.s1"),
        (PROJECT, {"set": "materials.fc=300"}, "materials.fc"),
        (PROJECT, {"set": "site.class=SF"}, "site.spectrum"),
        (PROJECT, {"only": "dwg"}, "only"),
        (PROJECT, {"modle": "x"}, "modle"),
        (PROJECT, {"model_id": DONE}, "model"),
    ],
)
def test_a_refusal_names_the_field_and_keeps_nothing(api, jobs, hut, project, fields, field):
    assert refusal(api.post_job(hut, project, **fields)) == (422, field)
    assert nothing_kept(jobs)


def test_a_body_without_a_whole_model_is_refused(api, jobs):
    cut = b'--b\r\nContent-Disposition: form-data; name="model"; filename="a.ifc"\r\n\r\nISO-10303'
    multipart = {"Content-Type": "multipart/form-data; boundary=b"}
    for request in (
        {"json": {"model": "hut.ifc"}},
        {"files": {"project": PROJECT.encode()}},
        {"files": {"model": ("empty.ifc", b"")}},
        {"content": cut, "headers": multipart},
        {"content": b"no parts at all", "headers": multipart},
    ):
        assert refusal(api.client.post("/api/jobs", **request)) == (422, "model")
    assert nothing_kept(jobs)


@pytest.mark.parametrize("size", [100_001, 3_000_000])
def test_a_model_over_the_limit_is_refused(open_api, jobs, size):
    response = open_api(max_upload_mb=0.1).client.post("/api/jobs", files={"model": bytes(size)})
    assert refusal(response) == (413, "model")
    assert "0.1 MB" in response.text
    assert nothing_kept(jobs)


def test_an_archive_that_unpacks_beyond_the_limit_is_refused(open_api, tmp_path):
    with zipfile.ZipFile(tmp_path / "big.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("big.ifc", bytes(1_100_000))
    assert refusal(open_api(max_unpacked_mb=1).post_job(tmp_path / "big.ifczip")) == (413, "model")


def test_a_project_file_over_its_limit_is_refused(api, hut):
    assert refusal(api.post_job(hut, "#" * 2_100_000)) == (413, "project")


def test_a_full_queue_refuses_until_there_is_a_place(open_api, hut):
    api = open_api(max_queue=2)
    first, _ = api.submit(hut), api.submit(hut)
    response = api.post_job(hut)
    assert (response.status_code, response.headers["retry-after"]) == (429, "30")
    api.client.delete(f"/api/jobs/{first}")
    assert api.post_job(hut).status_code == 202


def test_an_upload_that_would_eat_the_disks_reserve_is_refused(open_api, hut):
    response = open_api(min_free_mb=1e12).post_job(hut)
    assert (response.status_code, response.json()["code"]) == (507, "disk_full")


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("Gedung Kuliah (rev 2).IFC", "Gedung Kuliah (rev 2).IFC"),
        ("構造.ifczip", "構造.ifczip"),
        ("../../job.json", "job.json"),
        ("C:\\Proyek\\menara.ifc", "menara.ifc"),
        ('a"\r\n<b>.ifc', "a____b_.ifc"),
        ("NUL.ifc", "_NUL.ifc"),
        ("..", "model.ifc"),
        ("", "model.ifc"),
        ("x" * 300, "x" * 120 + ".ifc"),
    ],
)
def test_an_uploads_name_becomes_one_harmless_file_name(given, kept):
    assert safe_name(given) == kept


def test_a_data_folder_of_format_1_opens(earlier, api):
    assert [job["id"] for job in api.client.get("/api/jobs").json()] == [DONE, FAILED]
    done, files = api.job(DONE), ["reinforced.ifc", "results.json"]
    assert (done["state"], done["status"], done["files"]) == ("done", "fail", files)
    assert api.file(DONE, "results.json").json()["format"] == 1
    assert api.client.get(f"/api/jobs/{DONE}/view/0").json()["cage"]
    again = api.client.post("/api/models", files={"job": (None, DONE)}).json()
    assert again["settings"]["project"] == {"name": "Pos jaga"}
    archive = zipfile.ZipFile(io.BytesIO(api.client.get(f"/api/jobs/{DONE}/archive").content))
    assert (archive.testzip(), archive.namelist()) == (None, [*files, "project.toml"])
    assert api.job(FAILED)["error"] == "The work was stopped."
    in_indonesian = api.client.get(f"/api/jobs/{FAILED}", headers={"Accept-Language": "id-ID"})
    assert in_indonesian.json()["error"] == "Proses dihentikan."


@pytest.mark.parametrize(
    "damage", [lambda text: text[:50], lambda text: text.replace('"format": 1', '"format": 2')]
)
def test_a_damaged_or_later_record_is_reported_and_left_alone(earlier, open_api, damage):
    record = earlier / "jobs" / DONE / "job.json"
    record.write_text(damage(record.read_text()))
    client = open_api().client
    assert [job["id"] for job in client.get("/api/jobs").json()] == [FAILED]
    assert refusal(client.delete(f"/api/jobs/{DONE}")) == (409, "id")
    assert record.exists()


@pytest.mark.parametrize("name", ["..%2F..%2Fjob.json", "..%5C..%5Cjob.json", "report.pdf", ""])
def test_only_the_jobs_own_listed_files_are_served(earlier, api, name):
    assert refusal(api.client.get(f"/api/jobs/{DONE}/files/{name}")) == (404, "name")


def test_no_file_is_served_before_the_job_is_done(api, jobs, hut):
    job_id = api.submit(hut)
    half = jobs.result(jobs.get(job_id)) / "files"
    half.mkdir(parents=True)
    (half / "results.json").write_text("{")
    for path in ("files/results.json", "archive", "view", "sheets/1"):
        assert api.client.get(f"/api/jobs/{job_id}/{path}").status_code == 404


def test_an_earlier_job_is_run_again_with_changed_settings(api, jobs, hut):
    first = api.submit(hut)
    model = api.client.post("/api/models", files={"job": (None, first)}).json()
    assert model["settings"]["site"] == {"ss": 0.6, "s1": 0.3, "class": "SD"}
    api.client.delete(f"/api/jobs/{first}")
    api.client.delete(f"/api/jobs/{first}")
    fields = {"model_id": model["id"], "set": "site.s1=0.5"}
    second = api.client.post("/api/jobs", data=fields, files={"project": PROJECT.encode()})
    record = jobs.get(second.json()["id"])
    assert jobs.model(record).read_bytes() == hut.read_bytes()
    assert "s1 = 0.5" in jobs.project(record).read_text()


def test_typed_settings_give_the_spectrum_of_the_standard(api):
    # SNI 1726:2019 Tabel 6 and 7, class SD: Fa = 1.1 at Ss = 1.0, and Fv = 1.9 at S1 = 0.4.
    values = json.dumps({"site": {"ss": "1,0", "s1": "0.4", "class": "SD"}})
    spectrum = api.client.post("/api/settings", files={"values": (None, values)}).json()["spectrum"]
    assert spectrum["sds"] == pytest.approx(2 / 3 * 1.1)
    assert dict(map(tuple, spectrum["points"]))[2.0] == pytest.approx(2 / 3 * 1.9 * 0.4 / 2)


def test_settings_without_a_site_are_accepted_but_have_no_spectrum(api):
    checked = api.client.post("/api/settings", files={"project": b"[loads]\nwind = 35"}).json()
    assert (checked["settings"], checked["spectrum"]) == ({"loads": {"wind": 35}}, None)


@pytest.mark.parametrize("values", ["[1]", "{", '{"site": 3}', '{"site": {"ss": {}}}'])
def test_values_that_are_no_settings_are_refused(api, values):
    assert api.client.post("/api/settings", files={"values": (None, values)}).status_code == 422


def test_openapi_describes_the_form_of_a_job(api):
    paths = api.client.get("/openapi.json").json()["paths"]
    form = paths["/api/jobs"]["post"]["requestBody"]["content"]["multipart/form-data"]
    assert {"model", "project"} <= set(form["schema"]["properties"])


def test_a_refusal_is_in_the_language_asked_for(api, hut):
    api.client.headers["Accept-Language"] = "id-ID"
    error = api.post_job(hut, set="materials.fc=300").json()["error"]
    assert "di luar 10 sampai 90 MPa" in error and "K-300" in error


def test_the_page_names_no_other_site_and_writes_no_markup():
    for path in WEB.rglob("*.*"):
        text = path.read_text(encoding="utf-8").replace("http://www.w3.org/2000/svg", "")
        assert not re.search(r"https?://|innerHTML|outerHTML|insertAdjacentHTML", text), path
