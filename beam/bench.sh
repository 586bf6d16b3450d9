#!/usr/bin/env bash
# Races datbeam count against datq count, and checks that they agree.
# Usage: isolated.sh bash bench.sh BIN CORPORA        Needs GNU time, and room for 6 GB in TMPDIR.
# LISTS names the wordlists, and MB the sizes of the text.
set -euo pipefail
export LC_ALL=C
bin=$1 corpora=$2
work=$(mktemp -d) && trap 'rm -rf "$work"' EXIT

# measure sets seconds, cpu and kb.
measure() {
	command time -o "$work/time" -f '%e %U %S %M' "$@"
	read -r seconds cpu kb < <(awk '{ print $1, $2 + $3, $4 }' "$work/time")
}

echo "$(nproc) cores"
echo '| List | Text, MB | datq, MB/s | datbeam, MB/s | Ratio | MB/s a core | Peak memory, MB | Cores for 100 TB in an hour |'
echo '| --- | --- | --- | --- | --- | --- | --- | --- |'
for list in ${LISTS:-en sparse}; do
	"$bin/datc" --quiet "$corpora/$list.words" -o "$work/words.dat"
	for mb in ${MB:-2000 4000}; do
		text=$work/$mb.txt
		if [[ ! -e $text ]]; then
			{ while cat "$corpora/en.txt"; do :; done || true; } | head -c "${mb}000000" >"$text"
			sync "$text"
		fi
		measure "$bin/datq" count "$work/words.dat" "$text" >"$work/want"
		alone=$seconds
		measure "$bin/datbeam" count --dict "$work/words.dat" --input "$text" --output "$work/got"
		cmp <(sort "$work/want") <(sort "$work"/got-*)
		awk -v list="$list" -v mb="$mb" -v alone="$alone" -v s="$seconds" -v cpu="$cpu" -v kb="$kb" 'BEGIN {
			printf "| %s | %d | %.0f | %.0f | %.2f | %.0f | %.0f | %.0f |\n", list, mb, mb / alone, mb / s, alone / s, mb / cpu, kb / 1000, 1e8 / (mb / cpu) / 3600
		}'
	done
done
