"""After `cmake --install`, Python finds the module, and the module finds the command."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2] / "cli/python"
SHOW = "import tducb._command as c; print(c.__file__); print(c.find_command())"


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """The module's own install rules, with a stand-in for the command."""
    folder = tmp_path_factory.mktemp("project")
    (folder / "tducb").touch()
    (folder / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.25)
        project(part NONE)
        install(PROGRAMS tducb DESTINATION bin)
        add_subdirectory("{SOURCE}" python)""")
    subprocess.run(["cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja"], check=True)
    return folder / "build"


@pytest.fixture
def run(tmp_path):
    """As a user whose home is the test's folder."""
    def run(*words, **environment):
        return subprocess.run([shutil.which(words[0]), *words[1:]], cwd=tmp_path, check=True,
                              env={"HOME": tmp_path, "PATH": "/nowhere", **environment},
                              stdout=subprocess.PIPE, text=True).stdout

    return run


def found_under(prefix):
    return [f"{prefix}/lib/python3/dist-packages/tducb/_command.py", f"{prefix}/bin/tducb"]


def test_the_users_own_prefix_needs_no_setting(build, run, tmp_path):
    run("cmake", "--install", build, "--prefix", tmp_path / ".local",
        PATH=os.path.dirname(sys.executable))
    assert run(sys.executable, "-c", SHOW).splitlines() == found_under(tmp_path / ".local")
    assert "tducb.pth" in (build / "install_manifest.txt").read_text()


def test_nor_does_a_virtual_environment(build, run, tmp_path):
    run(sys.executable, "-m", "venv", "--without-pip", "my env")
    run("cmake", "--install", build, "--prefix", "my env")
    assert run(tmp_path / "my env/bin/python3", "-c", SHOW).splitlines() == found_under(
        tmp_path / "my env")


def test_any_other_prefix_is_told_its_setting(build, run, tmp_path):
    told = run("cmake", "--install", build, "--prefix", tmp_path / "opt")
    (path,) = re.findall('export PYTHONPATH="(.*)"', told)
    assert run(sys.executable, "-c", SHOW, PYTHONPATH=path).splitlines() == found_under(
        tmp_path / "opt")
    assert os.listdir(tmp_path) == ["opt"]


@pytest.mark.skipif(not os.path.exists("/etc/debian_version"), reason="these are Debian's folders")
@pytest.mark.parametrize("prefix, paths", [("/usr", 0), ("/usr/local", 1)])
def test_a_system_prefix_is_staged_under_destdir(build, run, tmp_path, prefix, paths):
    told = run("cmake", "--install", build, "--prefix", prefix, DESTDIR=tmp_path)
    assert "PYTHONPATH" not in told
    assert len(list(tmp_path.glob("usr/local/lib/python3.*/dist-packages/tducb.pth"))) == paths
    assert len(list(tmp_path.rglob("*.pth"))) == paths
