#!/usr/bin/env bash
# Measures how far datq segment agrees with jieba, and datc --affixes with hunspell, on real text.
# Usage: agreement.sh BIN [jieba|LANGUAGE...]     BIN holds datc and datq; the languages are en fr ru pl de.
# Needs apt-get, dpkg-deb, iconv, python3 and libhunspell-1.7-0. The rest is downloaded, not installed.
# It fails if a share is below its floor.
set -euo pipefail
export LC_ALL=C.UTF-8
PATH=$(realpath "${1:?usage: agreement.sh BIN [jieba|LANGUAGE...]}"):$PATH
shift
here=$(dirname "$(realpath "$0")")
work=$(mktemp -d) && trap 'rm -rf "$work"' EXIT
cd "$work"

# unpack replaces usr/ by the files of some packages.
unpack() {
  rm -rf usr ./*.deb
  { apt-get download -qq "$@" || { apt-get update -qq && apt-get download -qq "$@"; }; } 2>/dev/null
  for deb in ./*.deb; do dpkg-deb -x "$deb" .; done
}

# prose prints the sayings and the manuals that are unpacked, without their markup.
prose() {
  find usr -type f -path '*/games/fortunes/*' ! -name '*.dat' | sort | xargs -r cat | sed 's/\x1b\[[0-9;]*m//g'
  find usr -type f -path '*/share/man/*.gz' | sort | xargs -r zcat | sed "/^[.']/d; s/\\\\f[BIRP]//g; s/\\\\(aq/'/g; s/\\\\-/-/g"
}

failed=0
# share prints a row, given its name, the part, the whole and the floor in percent.
share() {
  awk -v name="$1" -v part="$2" -v whole="$3" -v floor="$4" \
    'BEGIN { printf "| %s | %d | %.3f%% |\n", name, whole, 100 * part / whole; exit 100 * part < floor * whole }' || failed=1
}

jieba() {
  unpack python3-jieba fortunes-zh manpages-zh
  local library=usr/lib/python3/dist-packages equal all
  prose | iconv -c -f UTF-8 -t UTF-8 >text
  datc --quiet "$library/jieba/dict.txt" --format fields -o jieba.dat
  datq segment jieba.dat text >ours
  read -r equal all < <(TMPDIR=$work PYTHONPATH=$library python3 "$here/agreement/equal_tokens.py" text ours)
  share "jieba's tokens that are ours too" "$equal" "$all" 99.9
}

# known counts the lines of a file that are words of a dictionary.
known() { datq grep "$1" --line-regexp --count "$2"; }

# language takes its name, its dictionary's, and its packages.
language() {
  local name=$1 dictionary=usr/share/hunspell/$2
  shift 2
  unpack "$@"
  datc --quiet "$dictionary.dic" --affixes --no-scan -o forms.dat
  # hunspell's own tokenizer would cut some words up, and then judge the parts.
  right() { python3 "$here/agreement/hunspell_accepts.py" "$dictionary"; }

  # A word is letters with apostrophes inside.
  prose | iconv -c -f UTF-8 -t UTF-8 | grep -aoP "\p{L}+(['’]\p{L}+)*" >words
  sort -u words | right >accepted
  grep -axFf accepted words >running
  grep -avP '\p{Lu}' running >lower
  share "$name: lower-case running words that hunspell accepts, and we too" "$(known forms.dat lower)" "$(wc -l <lower)" 99.5
  # German writes its nouns with capitals, and so most of the compounds, which are not made.
  if [[ $name == German ]]; then
    datc --quiet forms.dat --fold case -o folded.dat
    share "$name: all running words likewise, with --fold case" "$(known folded.dat running)" "$(wc -l <running)" 0
  fi

  datq list forms.dat | cut -f1 | awk 'BEGIN { srand(1) } rand() < 0.1' >sample
  share "$name: a tenth of our forms, that hunspell accepts" "$(right <sample | wc -l)" "$(wc -l <sample)" 99.9
}

printf '| Of | Number | Share |\n| --- | --- | --- |\n'
(($#)) || set -- jieba en fr ru pl de
for part; do
  case $part in
  jieba) jieba ;;
  en) language English en_US hunspell-en-us fortunes ;;
  fr) language French fr hunspell-fr-classical manpages-fr ;;
  ru) language Russian ru_RU hunspell-ru fortunes-ru ;;
  pl) language Polish pl_PL hunspell-pl fortunes-pl manpages-pl ;;
  de) language German de_DE hunspell-de-de fortunes-de ;;
  *) echo "agreement.sh: no part $part" >&2 && exit 2 ;;
  esac
done
exit $failed
