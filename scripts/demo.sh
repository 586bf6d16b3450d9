#!/bin/sh
# Compiles a wordlist and shows a query of each kind. Usage: demo.sh WORDS TEXT
set -eu
PATH=$PWD/bin:$PATH
dict=bin/demo.dat

# Finding nothing (exit 1) is an answer; any other failure ends the demo.
show() {
	printf '\n$ %s\n' "$*"
	"$@" || [ $? -eq 1 ]
}

show datc "$1" -o $dict
word=$(datq complete --top 1 $dict '' | cut -f1)
if [ -n "$word" ]; then
	show datq lookup $dict -- "$word"
	show datq complete --limit 5 $dict -- "$word"
	show datq fuzzy --limit 5 $dict -- "${word}x"
fi
show datq scan --limit 8 --mode longest --words $dict "$2"
show datq replace --words --mask █ $dict "$2"
show datq verify $dict
