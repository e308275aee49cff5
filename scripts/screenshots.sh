#!/usr/bin/env bash
# Retakes screenshots/: each panel of the real window, in both themes.
# Usage: scripts/screenshots.sh [PROGRAM]. Needs Xvfb, openbox, xdotool and ImageMagick.
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || cargo build --release
program=$(realpath "${1:-target/release/schemascope}")
work=$(mktemp -d)
trap 'kill $(jobs -p) 2> /dev/null; wait; rm -r "$work"' EXIT
mkdir -p screenshots

Xvfb -displayfd 3 -screen 0 1600x1000x24 3> "$work/display" 2> /dev/null &
until [ -s "$work/display" ]; do sleep 0.1; done
DISPLAY=:$(cat "$work/display")
export DISPLAY SCHEMASCOPE_HOME=$work/home
unset WAYLAND_DISPLAY
openbox 2> /dev/null &

open() {
    rm -rf "$SCHEMASCOPE_HOME"
    "$program" "$@" &
    running=$!
    window=$(xdotool search --sync --onlyvisible --name Schemascope | head -1)
    sleep 2
}

close() {
    kill "$running"
    wait "$running" || true
}

run_command() {
    xdotool key F1 sleep 0.4 type "$1"
    xdotool sleep 0.4 key Return sleep 0.8
}

take() {
    for theme in dark light; do
        run_command "$theme theme"
        import -window "$window" "screenshots/$1-$theme.png"
    done
}

open
for panel in output annotations coverage tests bundle map; do
    run_command "Show $panel"
    take "$panel"
done
run_command "Suggest tests"
take suggest
run_command "Run to the next failure"
take trace
xdotool key ctrl+1 ctrl+g sleep 0.4 type 8:26
xdotool key Return sleep 0.4 key --repeat 8 Delete
run_command "Show changes"
take changes
close

open assets/courses/first.course.yaml
run_command "Next lesson"
run_command "Give a hint"
run_command "Present"
take lesson
close


cat > "$work/product.schema.json" <<'SCHEMA'
{
  "$schema": "http://json-schema.org/draft-04/schema#",
  "type": "object",
  "properties": {
    "name": { "type": "string", "minLenght": 1 },
    "price": { "type": "number", "minimum": 0, "exclusiveMinimum": true },
    "size": { "$ref": "#/definitions/pair", "maxItems": 1 },
    "stock": { "type": "integer", "default": "none" },
    "required": ["name"]
  },
  "dependencies": { "price": ["name"] },
  "definitions": {
    "pair": { "items": [{ "type": "number" }, { "type": "number" }], "additionalItems": false }
  }
}
SCHEMA
printf '{\n  "name": "Mug",\n  "price": 7.5,\n  "size": [8, 10]\n}\n' > "$work/mug.json"
open "$work/product.schema.json" "$work/mug.json"
run_command "Show problems"
take problems
close

sed -i -e '/"required"/d' -e 's/"none" },/0 }/' -e 's/minLenght/minLength/' "$work/product.schema.json"
open "$work/product.schema.json" "$work/mug.json"
run_command "Show dialects"
take dialects
run_command "Upgrade to a later dialect"
take upgrade
close
