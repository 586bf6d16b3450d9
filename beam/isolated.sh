#!/bin/sh
# Runs a command in a new network namespace that has only loopback, or not at all.
# Beam's local runner and Flink take jobs from anyone on every interface.
set -eu
for flags in -n -rn; do
	if unshare $flags ip link set lo up 2>/dev/null; then
		exec unshare $flags sh -c 'ip link set lo up && exec "$@"' sh "$@"
	fi
done
echo "$0: no network namespace can be made, so nothing was run. It needs Linux, unshare and ip, and root or user namespaces." >&2
exit 2
