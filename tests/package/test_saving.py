import os
import subprocess
import sys
from pathlib import Path

import pytest
from sage.all import dumps, load, save
from specimens import FOLDER, specimens

SPECIMENS = specimens()


@pytest.mark.parametrize("name", SPECIMENS)
def test_format_1_still_opens(name):
    loaded, expected = load(str(FOLDER / f"{name}.sobj")), SPECIMENS[name]
    assert loaded == expected and repr(loaded) == repr(expected) and type(loaded) is type(expected)


def test_a_new_process_opens_everything(tmp_path):
    save(SPECIMENS, str(tmp_path / "all"))
    script = (
        "import sys; from sage.all import load; found = load(sys.argv[1]);"
        "from specimens import specimens; expected = specimens();"
        "print([name for name in expected if found[name] != expected[name]])"
    )
    paths = os.pathsep.join([str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH", "")])
    command = [sys.executable, "-c", script, str(tmp_path / "all.sobj")]
    assert subprocess.check_output(command, env=os.environ | {"PYTHONPATH": paths}, text=True) == "[]\n"


def test_caches_are_left_out():
    fresh = specimens()
    before = {name: len(dumps(x, compress=False)) for name, x in fresh.items()}
    fresh["interleaver"].deinterleave(range(6144))
    fresh["transform"].matrix()
    fresh["transform_factors"].list()
    fresh["cyclic_ring"].code_table()
    fresh["linear_code"].decode_to_message([0] * 8)
    fresh["lee_decoder"].decode_to_code([0] * 8)
    fresh["logic_dense"].dft()
    fresh["dual_code"].generator_matrix()
    fresh["convolutional_encoder"].right_inverse()
    assert {name: len(dumps(x, compress=False)) for name, x in fresh.items()} == before
