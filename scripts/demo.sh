#!/bin/sh
# Shows what a dictionary is for, on samples or on a wordlist. Usage: demo.sh [WORDS [TEXT]]
set -eu
PATH=$PWD/bin:$PATH

# show prints a command line and runs it. Finding nothing (exit 1) is an answer, and no failure.
show() {
	printf '$ %s\n' "$1"
	eval "$1" || [ $? -eq 1 ]
}

# quote prints its argument as one word of a command line.
quote() { printf "'%s'" "$(printf '%s' "$1" | sed "s/'/'\\\\''/g")"; }

if [ -z "${1-}" ]; then
	echo '# Complete a prefix that has a typo. A line gives the edits, the word, its ID and its weight.'
	show 'datc -q testdata/demo/places.txt --weight-column 2 --fold case,accents -o bin/places.dat'
	show "datq complete bin/places.dat 'soa p' --distance 1 --top 3"
	printf '\n# Mask banned words, however they are written.\n'
	show 'datc -q testdata/demo/banned.txt --wildcards --fold case,accents --ignore punct -o bin/banned.dat'
	show "echo 'No S.P.À.M, you spammer. 不要赌博！' | datq replace bin/banned.dat --mode all --widen --mask '*'"
	printf '\n# Cut Chinese into words.\n'
	show 'datc -q testdata/demo/chinese.txt --format fields -o bin/chinese.dat'
	show "echo '在Zürich研究生命的起源' | datq segment bin/chinese.dat"
	printf '\nTo try a list of your own: make demo WORDS=file, and TEXT=file to search a text\n'
	exit
fi

show "datc $(quote "$1") -o bin/demo.dat"
word=$(datq list bin/demo.dat --limit 1000 | cut -f1 | awk 'length > length(longest) { longest = $0 } END { print longest }')
if [ -n "$word" ]; then
	printf '\n# Look a word up, and find it from a typo.\n'
	show "datq lookup bin/demo.dat -- $(quote "$word")"
	show "datq fuzzy bin/demo.dat --limit 3 -- $(quote "${word}x")"
	printf '\n# Mask the words in a text.\n'
	if [ -n "${2-}" ]; then
		show "head -n 5 -- $(quote "$2") | datq replace bin/demo.dat --mode all --words --mask '*'"
	else
		show "printf '%s\\n' $(quote "Here is $word.") | datq replace bin/demo.dat --mode all --words --mask '*'"
	fi
fi
