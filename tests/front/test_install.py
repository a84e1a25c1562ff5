import json
import os
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest
from small_job import PROJECT, write_hut

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.slow


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_a_wheel_and_a_git_url_install_and_run_outside_the_checkout(tmp_path):
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        pytest.skip("this is no git checkout")
    run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", tmp_path, ROOT)
    (wheel,) = tmp_path.glob("tulangan-*.whl")
    tracked = run("git", "ls-files", cwd=ROOT / "src").splitlines()
    assert set(tracked) <= set(zipfile.ZipFile(wheel).namelist())

    venv.create(tmp_path / "env", with_pip=True)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    install = (scripts / "python", "-m", "pip", "install", "-q", "-c", ROOT / "constraints.txt")
    run(*install, wheel)
    assert "PASS" in run(scripts / "tulangan", "demo", "--out", "first", cwd=tmp_path)
    assert (tmp_path / "first" / "report.pdf").read_bytes().startswith(b"%PDF")
    run(scripts / "python", "-c", "import tulangan.service.server, tulangan.service.worker")

    run(*install, "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}")
    (tmp_path / "hut.toml").write_text(PROJECT)
    job = (write_hut(tmp_path / "hut.ifc"), "--project", "hut.toml", "--out", "second")
    run(scripts / "tulangan", "run", *job, cwd=tmp_path)
    assert json.loads((tmp_path / "second" / "results.json").read_text())["status"] == "pass"
