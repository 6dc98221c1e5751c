import io
import os
import pickle
import subprocess
import sys
import zlib
from pathlib import Path

import pytest
from sage.all import dumps, load, save
from specimens import saved_file, specimens

from sage_ringalg._saved_paths import SAVED_PATHS

SPECIMENS = specimens()


@pytest.mark.parametrize("name", SPECIMENS)
def test_saved_files_still_open(name):
    loaded, expected = load(str(saved_file(name))), SPECIMENS[name]
    assert loaded == expected and repr(loaded) == repr(expected) and type(loaded) is type(expected)


def paths_named_by(data):
    """The classes and functions of ours that a pickle names."""
    paths = set()

    class Reader(pickle.Unpickler):
        def find_class(self, module, name):
            if module.startswith("sage_ringalg."):
                paths.add(f"{module.removeprefix('sage_ringalg.')}.{name}")
            return super().find_class(module, name)

    Reader(io.BytesIO(data)).load()
    return paths


@pytest.mark.parametrize("name", SPECIMENS)
def test_every_saved_path_is_in_the_table(name):
    old, new = zlib.decompress(saved_file(name).read_bytes()), pickle.dumps(SPECIMENS[name])
    assert paths_named_by(old) | paths_named_by(new) <= set(SAVED_PATHS)


def test_plain_pickle_opens_a_moved_class_in_a_new_process():
    script = "import pickle, sys, zlib; print(pickle.loads(zlib.decompress(open(sys.argv[1], 'rb').read())))"
    output = subprocess.check_output([sys.executable, "-c", script, str(saved_file("interleaver"))], text=True)
    assert output == f"{SPECIMENS['interleaver']}\n"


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
