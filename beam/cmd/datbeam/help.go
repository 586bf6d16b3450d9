package main

const help = `datbeam runs datq's text commands on Apache Beam.

Usage:
  datbeam count|scan|grep --dict URL --input GLOB --output PREFIX [flags]

It writes PREFIX-00000-of-00003 and so on, in place of an earlier run's files.
They hold the lines that datq would print, in any order. A URL is a path, gs://
or s3://, or for reading http(s)://. The exit code is 0 once the output is this
run's and whole, or 2 after an error or if the job was cancelled.

All commands:
  --dict URL         the dictionary
  --input GLOB       the files to search, plain, gzip or zstd; may be repeated
  --output PREFIX    how the names of the output files start
  --words, -w        match whole words only
  --allow URL        pass over matches inside a word of this dictionary
  --encoding E       convert the input from encoding E, such as gbk
  --json-field NAME  search only this member of each JSON line
  --rejects PREFIX   where lines without that member go; by default beside
                     the output, with rejected- before its name
  --split-size SIZE  how much of a file makes a task (default 128MiB)
  --verbose          show the local runner's log, and errors in full

count and scan:
  --mode MODE        all (the default), or longest at each leftmost start
  --json             print JSON Lines

scan:
  --offsets UNIT     count START and END in bytes (the default), chars or utf16
  --count            print only the number of matches in each file

grep, with the long names that datq has too:
  -v                 select the lines that hold no word
  -x                 match whole lines only
  -n, -b             start each line with its number, or its offset
  -H, -h             start each line with the file's name, or do not
  -c, -l             print each file's number of selected lines, or its name

Beam (--help-beam lists all of its flags):
  --runner NAME      prism, flink, spark, dataflow or universal
  --endpoint ADDR    the job server of flink, spark or universal
  --environment_type PROCESS
                     start this datbeam, at the same path, on each machine;
                     otherwise workers run in Docker, and see no local files

The local runner, Prism, takes jobs from anyone, on every network interface. So
it is the default only where there is no interface but loopback.

Examples:
  unshare -rn sh -c 'ip link set lo up &&
    datbeam count --dict words.dat --input "logs/*.gz" --output out/counts'
  datbeam grep -v --dict /data/bad.dat --input '/data/web/*.jsonl' \
    --json-field text --output /data/clean/part \
    --runner flink --endpoint localhost:8099 --environment_type PROCESS
`
