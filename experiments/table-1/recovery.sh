# shellcheck shell=bash
# The scenarios of Table 1. Every contender meets the same sizes, adversaries and blackouts.

# A pacemaker, and for Naor-Keidar its relays. Those that can be lean are.
contenders=(fever timeout cogsworth naor-keidar naor-keidar/random lp22 raresync basic-lumiere lumiere)

# Blackouts 0 to 46 are spread evenly. The others are aimed, and are for the worst case only.
spread_blackouts=47
all_blackouts=60

# n,f. A long run of faulty leaders is costly to simulate, so those points get only some blackouts.
random_points=("16,5" "64,21" "256,0" "256,85")
chosen_points=("16,0" "16,5" "256,0" "256,1")
costly_points=("64,21" "256,21" "256,85")
costly_blackouts=" 0 13 26 39 47 49 51 53 55 57 "

# place_blackout NUMBER N: sets $start and $gst, in milliseconds.
place_blackout() {
    local number=$1 n=$2 views=$((($2 - 1) / 3 + 1)) aimed=$(($1 - spread_blackouts - 1))
    local good_epoch=$((6800 * views)) # The time of t+1 views that succeed.
    if ((number < spread_blackouts)); then
        # Each pacemaker's turn divides 360 s, and 47 is a prime that does not. So these lengths fall
        # evenly over every turn.
        start=$((1000 + good_epoch * (number * 29 % spread_blackouts) / spread_blackouts))
        gst=$((start + 18000 + 360000 * number / spread_blackouts))
    elif ((aimed < 0)); then
        # A short one, when LP22's views are furthest ahead of its epoch's timer.
        start=$((good_epoch * 94 / 100)) gst=$((start + 10000))
    elif ((aimed >= 8)); then
        # Four that end just too late for a view in Fever's second turn.
        start=4000 gst=$((48000 - 5450 - (aimed - 8) * 300))
    else
        # Two that end just too late for the first epoch's last view, under each pacemaker with epochs.
        local epoch_ends=($((9 * views + 2)) $((10 * views)) $((20 * views)) $((200 * n)))
        start=4000 gst=$((1000 * epoch_ends[aimed / 2] - 4700 + aimed % 2 * 2000))
    fi
}

# seconds_for ADVERSARY CONTENDER N F: a duration in which the run recovers, and the costly good times
# that follow are short. It changes no figure, and a run that proves too short stops the set.
seconds_for() {
    local n=$3 leaders=$4 from=$((gst / 1000)) turn=10 turns=0 t=$((($3 - 1) / 3))
    [[ $1 == chosen-* ]] || leaders=$((2 * leaders < 14 ? 2 * leaders : 14))
    case $2 in
        fever) turn=24 ;;
        fever-rescue) turn=24 turns=$((2 * (t + 3))) ;;
        cogsworth | naor-keidar) turn=$((20 + leaders)) ;;
        naor-keidar/random) turn=22 ;;
        lp22 | raresync) turns=$((t + 1)) ;;
        basic-lumiere) turn=20 turns=$((t + 1)) ;;
        lumiere) turn=40 turns=$((leaders > 0 ? 5 * n : t + 1)) ;;
    esac
    if [[ $1 == *-stagger || $2 == lp22 ]]; then
        from=$((from > start / 1000 + turn * turns ? from : start / 1000 + turn * turns))
    fi
    [[ $1 != *-stagger || $2 != fever ]] || leaders=$((leaders > 0 ? n : t)) # Every leader has its turn.
    [[ $1 != *-withhold ]] || leaders=$((leaders + leaders / 4 + 2))
    echo $((from + 40 + turn * (leaders + 4)))
}

add() {
    lists[$1]+="${lists[$1]:+, }$2"
}

# add_run ADVERSARY BLACKOUT CONTENDER N F BEHAVIOUR: adds a point to $lists.
add_run() {
    local n=$4 start gst
    place_blackout "$2" "$n"
    add protocol.pacemaker "\"${3%/*}\""
    add protocol.relays "\"$([[ $3 == */random ]] && echo random || echo leaders)\""
    add protocol.nodes "$n"
    add window.0.start "\"${start}ms\""
    add window.0.duration "\"$((gst - start))ms\""
    add fault.0.count "$5"
    add fault.0.behaviour "\"$6\""
    add fault.0.start "\"$([[ $1 == chosen-* ]] && echo "$gst" || echo 0)ms\""
    add duration "\"$(seconds_for "$1" "$3" "$n" "$5")s\""
    if [[ $1 == *-stagger ]]; then
        add clocks.event.0.nodes "[\"0..$(((n - 1) / 3 - 1))\"]"
        add clocks.event.1.nodes "[$((n - 1))]"
        add clocks.event.0.at "\"$((start + 1000))ms\""
        add clocks.event.1.at "\"$((start + 1000))ms\""
    fi
}

# recovery_scenario ADVERSARY BLACKOUT: prints the sweep over every contender and size.
recovery_scenario() {
    local adversary=$1 blackout=$2 contender point n f key points=("${random_points[@]}")
    local -A lists=()
    cat experiments/table-1-recovery.toml
    if [[ $adversary == *-stagger ]]; then
        # In the blackout t clocks gain eight of the longest views, Lumiere's, and one more gains four.
        printf '[[clocks.event]]\nnodes = [0]\nat = "5s"\nstep = "%ss"\n' 160 80
    fi
    printf '[sweep]\nseeds = [%s]\n"protocol.lean" = [true]\n' $((blackout + 1))
    if [[ $adversary == chosen-* ]]; then
        points=("${chosen_points[@]}")
        [[ $costly_blackouts != *" $blackout "* ]] || points+=("${costly_points[@]}")
    else
        printf '"%s" = ["random"]\n' fault.0.pick protocol.leaders
    fi
    for contender in "${contenders[@]}"; do
        for point in "${points[@]}"; do
            n=${point%,*} f=${point#*,}
            if [[ $adversary == *-withhold ]]; then
                ((f == 0)) || add_run "$adversary" "$blackout" "$contender" "$n" "$f" withhold
            elif [[ $adversary != *-byzantine ]]; then
                add_run "$adversary" "$blackout" "$contender" "$n" "$f" silent
            elif ((f > 0)); then
                add_run "$adversary" "$blackout" "$contender" "$n" "$f" silent-leader
                [[ $contender != cogsworth ]] || add_run "$adversary" "$blackout" cogsworth "$n" "$f" amplify
            fi
        done
    done
    # The rescue acts only in a stall. In Lumiere's whole epoch it would send more than a window can hold.
    if [[ $adversary == chosen-stagger && $costly_blackouts == *" $blackout "* && $blackout != 55 ]]; then
        add_run "$adversary" "$blackout" fever-rescue 256 85 silent
    fi
    echo "[[sweep.together]]"
    for key in $(printf '%s\n' "${!lists[@]}" | LC_ALL=C sort); do
        echo "\"$key\" = [${lists[$key]}]"
    done
}

# recovery_sweeps: prints each ADVERSARY BLACKOUT that is to be swept.
recovery_sweeps() {
    local blackout
    for ((blackout = 0; blackout < all_blackouts; ++blackout)); do
        printf "chosen-%s $blackout\n" silent byzantine withhold stagger
        ((blackout >= spread_blackouts)) || printf "random-%s $blackout\n" silent byzantine stagger
    done
}
