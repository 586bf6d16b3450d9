#!/bin/sh
# Prints the licences of Go and of every module linked into the commands.
set -eu
go=${GO:-go}
{
	echo "Go $($go env GOROOT)"
	$go list -tags urfave_cli_no_docs -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/... | sort -u
} | while read -r name dir; do
	printf '==== %s\n\n' "$name"
	find "$dir/" -maxdepth 1 \( -iname 'licen[cs]e*' -o -iname 'copying*' \) -exec cat {} +
	echo
done
