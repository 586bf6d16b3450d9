#!/usr/bin/env bash
# Writes the benchmark wordlists and texts into DIR, from Debian packages (downloaded, not installed).
# Usage: corpora.sh DIR        Needs apt-get, dpkg-deb, iconv. A finished DIR is left as it is.
set -euo pipefail
export LC_ALL=C
recipe=$(cksum <"$0")
mkdir -p "${1:?usage: corpora.sh DIR}" && cd "$1"
[[ -e .complete && $(<.complete) == "$recipe" ]] && exit 0

packages=(wamerican wamerican-insane wpolish python3-jieba mecab-ipadic hunspell-en-us
  dict-gcide fortunes-zh manpages-zh manpages-ja hunspell-ru fortunes-ru
  wfrench manpages-fr hunspell-ko debian-faq-ko python3-pyasn tor-geoipdb webext-ublock-origin-firefox)
work=$(mktemp -d) && trap 'rm -rf "$work"' EXIT
(cd "$work" && { apt-get download -qq "${packages[@]}" || { apt-get update -qq && apt-get download -qq "${packages[@]}"; }; }) 2>/dev/null
for deb in "$work"/*.deb; do dpkg-deb -x "$deb" "$work/root"; done
usr=$work/root/usr

# Lists as their publishers ship them.
cp "$usr/lib/python3/dist-packages/jieba/dict.txt" raw-jieba.txt   # word, frequency, tag; spaces
cat "$usr"/share/mecab/dic/ipadic/*.csv >raw-ipadic.csv            # EUC-JP; many rows a word
cp "$usr/share/hunspell/en_US.dic" raw-hunspell.dic                # count line; word/FLAGS

# Clean lists: UTF-8, one distinct word a line, in a repeatable shuffled order.
zcat "$usr/share/dictd/gcide.dict.dz" >"$work/gcide"
shuffled() { sort -u | shuf --random-source="$usr/share/dictd/gcide.dict.dz"; }
shuffled <"$usr/share/dict/american-english-insane" >en.words
shuffled <"$usr/share/dict/polish" >pl.words
cut -d' ' -f1 raw-jieba.txt | shuffled >zh.words
iconv -f EUC-JP -t UTF-8 raw-ipadic.csv | cut -d, -f1 | shuffled >ja.words
grep -E '^[a-z]{10,}$' "$usr/share/dict/american-english" | shuffled >sparse.words
grep -E '^[A-Z][a-z]+$' en.words | shuffled >names.words
head -n 50 sparse.words >tiny.words
tail -n +2 "$usr/share/hunspell/ru_RU.dic" | cut -d/ -f1 | shuffled >ru.words
shuffled <"$usr/share/dict/french" >fr.words
tail -n +2 "$usr/share/hunspell/ko.dic" | cut -d/ -f1 | shuffled >ko.words
head -n 1000 en.words | cat - <(echo qi) | shuffled >mixed.words   # short words too

# Texts. en, pl, sparse, tiny and mixed are all scanned over en.txt.
pages() { find "$1" -type f -name '*.gz' | sort | xargs zcat | grep -av '^[.'"'"']'; }
head -c 16000000 "$work/gcide" | iconv -c -f UTF-8 -t UTF-8 >en.txt || test -s en.txt
{ sed 's/\x1b\[[0-9;]*m//g' "$usr/share/games/fortunes/chinese"; pages "$usr/share/man/zh_CN"; } >zh.txt
pages "$usr/share/man/ja" >ja.txt
find "$usr/share/games/fortunes/ru" -type f ! -name '*.dat' | sort | xargs cat >ru.txt
pages "$usr/share/man/fr" >fr.txt
for _ in {1..30}; do zcat "$usr"/share/doc/debian/FAQ/debian-faq.ko.txt.gz; done >ko.txt

# Networks and names as their publishers ship them.
cp "$(find "$usr" -name 'ipasn6_20151101.dat.gz' | head -n 1)" raw-pyasn.gz
cp "$usr/share/tor/geoip" raw-geoip.txt
cp "$usr/share/tor/geoip6" raw-geoip6.txt
find "$usr" -name easylist.txt -o -name easyprivacy.txt | sort | xargs cat >raw-easylist.txt
echo "$recipe" >.complete
