#!/usr/bin/env bash
# Install from source into an environment that holds a mock of upstream Sage, and check that none of it changed.
# Then check that an empty environment would get Sage.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/source"
cp -r sage_ringalg setup.py pyproject.toml MANIFEST.in README.md LICENSE "$scratch/source"
export SAGE_RINGALG_OPTIMISE=-O0
pip_into() { python -m pip --python "$scratch/$1/bin/python" install --quiet "${@:2}" "$scratch/source"; }

python -m venv --without-pip "$scratch/upstream"
site=$("$scratch/upstream/bin/python" -c "import sysconfig; print(sysconfig.get_path('purelib'))")
mkdir "$site/sage" "$site/sagemath_standard-10.6.dist-info"
echo "# a mock of upstream Sage" > "$site/sage/all.py"
printf 'Metadata-Version: 2.1\nName: sagemath-standard\nVersion: 10.6\n' > "$site/sagemath_standard-10.6.dist-info/METADATA"
cp -r "$site/sage" "$scratch/before"
pip_into upstream
diff -r "$scratch/before" "$site/sage"
test -f "$site/sage_ringalg/__init__.py"
if ls "$site" | grep -iE 'passagemath|numpy'; then exit 1; fi

python -m venv --without-pip "$scratch/empty"
pip_into empty --no-deps --dry-run --report "$scratch/report.json"
grep -q passagemath-standard "$scratch/report.json"
echo "upstream Sage is left alone, and an empty environment gets Sage"
