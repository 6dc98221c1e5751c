#!/usr/bin/env bash
# Install a wheel built from the sdist ("wheel") or the last commit ("git") into an empty folder,
# and run the tour on that copy from outside the checkout. Sage itself comes from .venv.
set -euo pipefail
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if [ "$1" = wheel ]; then
    python -m build --outdir "$scratch/dist" . > "$scratch/log" 2>&1 || { cat "$scratch/log"; exit 1; }
    source=$(echo "$scratch"/dist/*.whl)
else
    source="git+file://$checkout"
fi
python -m pip install --quiet --no-deps --target "$scratch/site" "$source"

cp doc/examples/tour.py "$scratch"
cd "$scratch"
export PYTHONPATH="$scratch/site"
python -c "import sys, sage_ringalg.kernels._native as k; assert k.__file__.startswith(sys.argv[1]), k.__file__" "$scratch/site"
python tour.py
