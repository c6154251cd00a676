# shellcheck shell=bash
# The template of results/table-1/table.md: each contender against each adversary, and on each core.

# rows CONTENDERS HEADING=CELL...: a table with a row for each contender, who is the $ in each cell.
rows() {
    local column headings="| Pacemaker |" rule="|---|" row="{{each $1}}| \`\$\` |"
    for column in "${@:2}"; do
        headings+=" ${column%=*} |" rule+="--:|" row+=" {{${column##*=}}} |"
    done
    printf '\n%s\n%s\n%s\n' "$headings" "$rule" "$row"
}

# recovery_rows ADVERSARY FIGURE: the worst of the chosen adversary's runs, or the random one's mean.
recovery_rows() {
    local point columns=() sort=most sizes=("16,0" "16,5" "64,21" "256,0" "256,1" "256,21" "256,85")
    if [[ $1 == random-* ]]; then
        sort=mean± sizes=("16,5" "64,21" "256,0" "256,85")
    fi
    for point in "${sizes[@]}"; do
        [[ $1 =~ byzantine|withhold && $point == *,0 ]] || columns+=("${point/,/, }=$sort $1 \$ ${point/,/ } $2")
    done
    rows "contenders$([[ $1 != *-byzantine ]] || echo " cogsworth/amplified")" "${columns[@]}"
}

# steady_rows CORE CONTENDERS
steady_rows() {
    local figure f columns=()
    for figure in decisions latency words; do
        for f in 0 1 10; do
            columns+=("$([[ $f != 0 ]] || echo "${figure^}: f = ")$f=mean± $1 \$ $f $figure")
        done
    done
    rows "$2" "${columns[@]}"
}

tables_template() {
    local adversary core
    cat <<'PAGE'
{{let contenders fever timeout cogsworth naor-keidar naor-keidar/random lp22 raresync basic-lumiere lumiere}}
{{let variants timeout/reputation timeout/full cogsworth/full naor-keidar/full lp22/full}}
# Every cell of the comparison

`experiments/regenerate table-1` writes this page. [README.md](README.md) gives the method, and says what the tables show.
A figure after ± is half of the mean's 95% interval.

## After an outage

Columns are n, f. Latency is in Δ, from GST to the first QC of a correct leader. Words run from GST+Δ to that QC.
Under a chosen adversary a cell is the largest over all blackouts, and under a random one the mean.
PAGE
    for adversary in chosen-{silent,byzantine,withhold,stagger} random-{silent,byzantine,stagger}; do
        printf '\n### %s\n\nLatency:\n' "${adversary^}"
        recovery_rows "$adversary" latency
        printf '\nWords:\n'
        recovery_rows "$adversary" words
    done
    cat <<'PAGE'

## On a good network

Decisions a second; a transaction's mean latency, in seconds; and words a decision. There are 31 nodes, of which f have crashed.
PAGE
    for core in basic chained two-chain; do
        printf '\n### The %s core\n' "$core"
        steady_rows "$core" "contenders variants"
    done
    printf '\n### Jolteon\n'
    steady_rows jolteon "timeout timeout/reputation"
}
