#!/usr/bin/env bash
# Times `schemascope validate` against Sourcemeta's `jsonschema validate --fast` as whole processes.
# Usage: benches/process.sh PATH_TO_THEIR_NATIVE_BINARY [SETS]. Needs hyperfine and python3.
set -euo pipefail
cd "$(dirname "$0")/.."
theirs=${1:?name the native binary of the npm package @sourcemeta/jsonschema}
sets=${2:-../shared/data/benchmark}
cargo build --release --quiet
results=$(mktemp -d)
trap 'rm -r "$results"' EXIT

for set in "$sets"/*/; do
    files="'$set/schema.json' '$set/instances.jsonl'"
    hyperfine --shell=none --warmup 1 --runs 5 --style none --export-json "$results/$(basename "$set")" \
        "target/release/schemascope validate --offline --format-assertion off $files" \
        "'$theirs' validate --fast $files" 2> /dev/null
done

python3 - "$results" <<'PYTHON'
import json, pathlib, statistics, sys

ratios = []
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    ours, theirs = (result["median"] * 1000 for result in json.loads(path.read_text())["results"])
    ratios.append(theirs / ours)
    print(f"{path.name:24}{ours:7.1f} ms against {theirs:7.1f} ms {ratios[-1]:7.1f}x")
print(f"geometric mean {statistics.geometric_mean(ratios):.1f}x, lowest {min(ratios):.1f}x")
PYTHON
