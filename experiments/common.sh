# shellcheck shell=bash
# Sourced by each experiments/sets/NAME, which then runs at the top of the checkout with:
#   $FEVER   the program
#   $runs    results/runs/NAME, for whole runs and their reports; git ignores it
#   $out     an empty folder for what is worth keeping
# When the set succeeds, $out replaces all in results/NAME/ but the Markdown pages that it lacks.
# A failure anywhere stops the set, and results/NAME/ stays as it was. Bash ignores the status of
# $(...) in a command's arguments, so assign such a value to a variable first.
set -euo pipefail
shopt -s inherit_errexit

set_name=$(basename "$0")
cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." || exit
FEVER=${FEVER:-$PWD/fever}
if ! command -v mlr >/dev/null; then
    echo "$set_name: the tables are made with Miller, and there is no mlr; on Debian, install miller" >&2
    exit 1
fi
runs=results/runs/$set_name
out=$runs/.kept
rm -rf "$out"
mkdir -p "$out"

publish() {
    local status=$?
    ((status == 0)) || exit "$status"
    mkdir -p "results/$set_name"
    local page
    for page in "results/$set_name"/*.md; do
        [[ ! -e $page || -e $out/${page##*/} ]] || cp "$page" "$out/"
    done
    rm -rf "$runs/.replaced"
    mv "results/$set_name" "$runs/.replaced"
    mv "$out" "results/$set_name"
    rm -rf "$runs/.replaced"
}
trap publish EXIT
trap 'exit 1' HUP INT TERM # Or the status at a signal is that of the last command to finish.

fail() {
    echo "$set_name: $*" >&2
    exit 1
}

# fever ARGUMENT...
# A counterexample stops the set too: someone must look at it before any figure is published.
fever() {
    "$FEVER" "$@"
}

# sweep_runs NAME FILE [OPTION]...
# Sweeps into $runs/NAME, and keeps nothing.
sweep_runs() {
    local name=$1
    shift
    fever sweep "$@" --out "$runs/$name"
    rm -rf "$runs/$name/superseded"
}

# sweep NAME FILE [OPTION]...
# The same, but it keeps every figure, as SVG and CSV, under the name that FILE gives it.
sweep() {
    sweep_runs "$@"
    if grep -q 'Warning: the figure' "$runs/$1/report.html"; then
        fail "a figure is missing or incomplete; see $runs/$1/report.html"
    fi
    cp "$runs/$1"/figures/* "$out/"
}

# run NAME FILE [OPTION]...
# One run, into $runs/NAME. It keeps nothing: see keep.
run() {
    local name=$1
    shift
    fever run "$@" --out "$runs/$name" --force
}

# keep NAME FILE [AS]
# Keeps a file of that run or sweep, such as figures/gap.svg or runs.csv; by default as NAME-gap.svg.
keep() {
    cp "$runs/$1/$2" "$out/${3:-$1-${2##*/}}"
}

# miller ARGUMENT...
# Miller, without the user's own settings. Its programs can stop the set with `call fail("why")`.
miller() {
    MLRRC=__none__ mlr --load experiments/common.mlr "$@"
}

# write_page CELLS <TEMPLATE
# Prints a page whose figures come from that table of cells. experiments/page.mlr has the rules.
write_page() {
    local template
    template=$(cat)
    TEMPLATE=$template miller --icsv put -q -f experiments/page.mlr "$1"
}

# columns NAME COLUMN...
# Prints those columns of that sweep's runs.csv. It fails if one is missing, or has an empty cell.
columns() {
    local IFS=,
    # shellcheck disable=SC2016
    miller --csv template -f "${*:2}" --fill-with "" 'then' put '
        for (column, cell in $*) {
            if (is_empty(cell)) {
                call fail(FILENAME . ", row " . FNR . ": no " . column);
            }
        }' "$runs/$1/runs.csv"
}

# field PATH: the value at that path, such as recoveries.1.latency, in the JSON on standard input. It
# fails if that is missing or null.
field() {
    local value
    value=$(miller --ijson --onidx flatten 'then' cut -f "$1")
    [[ -n $value && $value != null ]] || fail "there is no value for $1"
    echo "$value"
}

# The cells of the row that is being made.
row=()

print_row() {
    local IFS=,
    echo "${row[*]}"
}

# add_outage FILE FAILURE [OPTION]...: adds the shortest blackout, in seconds, that ends in that
# failure; or "never", if none up to 5e8 years does.
add_outage() {
    local answer outcome cell=never
    answer=$("$FEVER" bisect "experiments/$1" --until "$2" --vary window.0.duration --from 1s \
        --to 5e8y --seeds 1 --tolerance 0.01% --json "${@:3}" 2>"$runs/bisect.log") ||
        fail "bisect failed on $*: $(<"$runs/bisect.log")"
    outcome=$(field outcome <<<"$answer")
    case $outcome in
        found) cell=$(field first_bad <<<"$answer") ;;
        all-good) ;;
        *) fail "bisect found no single boundary on $*: $outcome" ;;
    esac
    row+=("$cell")
}

# add_figure RUN PATH: adds a figure from that run's summary.
add_figure() {
    local cell
    cell=$(field "$2" <"$runs/$1/summary.json")
    row+=("$cell")
}
