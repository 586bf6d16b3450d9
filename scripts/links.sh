#!/bin/sh
# Fails if a page under a folder links to a file that is not there. Usage: links.sh FOLDER
set -eu
broken=$(find "$1" -name '*.md' | while read -r page; do
	grep -o '](\([^)#:]\{1,\}\)[)#]' "$page" | sed 's/^](//; s/.$//' | while read -r target; do
		[ -e "$(dirname "$page")/$target" ] || echo "$page: $target"
	done
done)
[ -z "$broken" ] || { printf 'broken links:\n%s\n' "$broken"; exit 1; }
