# shellcheck shell=bash
# The scenarios of Table 1. Every contender meets the same sizes, adversaries and blackouts.

# A pacemaker, and for Naor-Keidar its relays. Those that can be lean are.
contenders=(fever timeout cogsworth naor-keidar naor-keidar/random lp22 raresync basic-lumiere lumiere)
# n,f. The costly points, of many faulty leaders in a row, get only these of the GSTs.
points=("16,0" "16,5" "256,0" "256,1")
random_points=("64,5" "64,21" "256,5" "256,85")
costly_points=("${random_points[@]}" "256,21")
costly_timings=" 0 7 14 21 28 35 40 46 "

# The GSTs. Each pacemaker's turn divides 360 s, and their count is a prime that does not. So steps of
# 360 s / count fall evenly over every turn. The later GSTs are further multiples of 360 s on, which
# takes them through the epochs: at n = 256 those last from 774 s to 51,200 s.
timings=47
later_by=(1 1 1 1 2 2 2 3 3 3 4 4 5 6 15 50 141)

# gst_of TIMING, in milliseconds
gst_of() {
    local late=$(($1 - timings + ${#later_by[@]}))
    echo $((30000 + 360000 * $1 / timings + (late < 0 ? 0 : 360000 * later_by[late])))
}

# seconds_for ADVERSARY CONTENDER N F GST: a duration in which the run recovers, and the costly good
# times that follow are short. It changes no figure, and a run that proves too short stops the set.
seconds_for() {
    local n=$3 leaders=$4 from=$5 turn=10 turns=0 t=$((($3 - 1) / 3))
    [[ $1 == chosen-* ]] || leaders=$((2 * leaders < 12 ? 2 * leaders : 12))
    case $2 in
        fever) turn=24 ;;
        cogsworth | naor-keidar) turn=$((20 + leaders)) ;;
        naor-keidar/random) turn=22 ;;
        lp22 | raresync) turns=$((t + 1)) ;;
        basic-lumiere) turn=20 turns=$((t + 1)) ;;
        lumiere) turn=40 turns=$((leaders > 0 ? 5 * n : t + 1)) ;;
    esac
    if [[ $1 == *-stagger ]]; then
        ((turn * turns < from)) || from=$((turn * turns))
        [[ $2 != fever ]] || leaders=$((leaders > 0 ? n : t)) # Every leader has its turn.
    fi
    echo $((from + 40 + turn * (leaders + 4)))
}

# recovery_scenario ADVERSARY TIMING: prints the sweep over every contender and size.
recovery_scenario() {
    local adversary=$1 timing=$2 contender point n f behaviour key gst start
    local -A lists=()
    add() { lists[$1]+="${lists[$1]:+, }$2"; }
    gst=$(gst_of "$timing")
    start=$((1000 + 11000 * (timing * 29 % timings) / timings)) # Anywhere in one view and its change.

    cat experiments/table-1-recovery.toml
    if [[ $adversary == *-stagger ]]; then
        # In the blackout the first t leaders' clocks gain eight views, and one more gains four.
        printf '[[clocks.event]]\nnodes = [0]\nat = "13s"\nstep = "%s gamma"\n' 8 4
    fi
    cat <<TOML
[sweep]
seeds = [$((timing + 1))]
"protocol.lean" = [true]
"window.0.start" = ["${start}ms"]
"window.0.duration" = ["$((gst - start))ms"]
TOML
    local sizes=("${points[@]}")
    if [[ $adversary == chosen-* ]]; then
        [[ $costly_timings != *" $timing "* ]] || sizes+=("${costly_points[@]}")
        echo "\"fault.0.start\" = [\"${gst}ms\"]"
    else
        sizes+=("${random_points[@]}")
        printf '"%s" = ["%s"]\n' fault.0.start 0s fault.0.pick random protocol.leaders random
    fi
    for contender in "${contenders[@]}"; do
        for point in "${sizes[@]}"; do
            n=${point%,*} f=${point#*,} behaviour=silent
            if [[ $adversary == *-byzantine ]]; then
                ((f > 0)) || continue
                behaviour=silent-leader
                [[ $contender != cogsworth ]] || behaviour=amplify
            elif [[ $adversary == *-stagger ]]; then
                add clocks.event.0.nodes "[\"0..$(((n - 1) / 3 - 1))\"]"
                add clocks.event.1.nodes "[$((n - 1))]"
            fi
            add protocol.pacemaker "\"${contender%/*}\""
            add protocol.relays "\"$([[ $contender == */random ]] && echo random || echo leaders)\""
            add protocol.nodes "$n"
            add fault.0.count "$f"
            add fault.0.behaviour "\"$behaviour\""
            add duration "\"$(seconds_for "$adversary" "$contender" "$n" "$f" $((gst / 1000)))s\""
        done
    done
    echo "[[sweep.together]]"
    for key in $(printf '%s\n' "${!lists[@]}" | LC_ALL=C sort); do
        echo "\"$key\" = [${lists[$key]}]"
    done
}
