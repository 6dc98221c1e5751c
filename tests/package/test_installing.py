import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from sage_ringalg.support.machine import usable_cores, usable_memory

SETUP = Path(__file__).parents[2] / "setup.py"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def distribution(name):
    return {
        f"{name.replace('-', '_')}-10.6.dist-info/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: 10.6\n"
    }


@pytest.mark.parametrize(
    ("files", "brings_sage"),
    [
        ({}, True),
        (distribution("passagemath-standard") | {"sage/all.py": ""}, True),
        (distribution("sagemath-standard") | {"sage/all.py": ""}, False),
        (distribution("sagemath"), False),
        (distribution("sagemath-standard") | distribution("passagemath-conf"), False),
        ({"sage/all.py": ""}, False),
    ],
)
def test_sage_is_a_dependency_unless_upstream_sage_is_there(files, brings_sage, tmp_path):
    write(tmp_path, files)
    dependencies = runpy.run_path(str(SETUP))["dependencies"]([str(tmp_path)])
    assert any(name.startswith(("passagemath", "numpy", "gmpy2")) for name in dependencies) == brings_sage


def test_an_old_sage_is_refused_at_import():
    script = "import sage.version; sage.version.version = '10.5'; import sage_ringalg"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stderr.endswith("ImportError: sage_ringalg needs Sage 10.6 or later, but this is Sage 10.5\n")


GROUPS = {
    "version 2": {"self": "0::/\n", "memory.max": "3000000\n", "cpu.max": "50000 100000\n"},
    "version 2, in the group above": {
        "self": "0::/a/b\n",
        **{"a/memory.max": "3000000\n", "a/cpu.max": "100000 100000\n"},
        **{"a/b/memory.max": "max\n", "a/b/cpu.max": "max 100000\n"},
    },
    "version 1, with the host's path": {
        "self": "4:memory:/docker/1\n2:cpu,cpuacct:/docker/1\n0::/\n",
        "memory/memory.limit_in_bytes": "3000000\n",
        **{"cpu/cpu.cfs_quota_us": "70000\n", "cpu/cpu.cfs_period_us": "100000\n"},
    },
}


@pytest.mark.parametrize("layout", GROUPS)
def test_a_container_lowers_the_defaults(layout, tmp_path):
    write(tmp_path, GROUPS[layout])
    assert (usable_memory(tmp_path / "self", tmp_path), usable_cores(tmp_path / "self", tmp_path)) == (3000000, 1)


def test_groups_without_limits_change_nothing(tmp_path):
    files = {"self": "1:cpu:/\n0::/\n", "memory.max": "max", "cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "1"}
    write(tmp_path, files)
    for usable in (usable_memory, usable_cores):
        assert usable(tmp_path / "self", tmp_path) == usable(tmp_path / "missing", tmp_path)
