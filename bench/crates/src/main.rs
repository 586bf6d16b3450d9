//! Times the crates daachorse and aho-corasick for the benchmark. `../crates.go` drives it.
//!
//!     crates WORDS TEXT all|longest|replace|words
//!
//! `replace` puts `[NAME]` for each longest match, and counts the bytes of the result. `words`
//! finds the longest whole words in any case, which is right only for ASCII.
//!
//! It prints the names of its settings on one line, with tabs between them. It then answers
//! each line `SETTING<tab>SIZES` with `SECONDS MATCHES`. SIZES is a file of little-endian 32-bit
//! numbers, which cut the text into pieces, and each piece gets a search of its own. Building an
//! automaton, cutting the text and checking its UTF-8 are not timed.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::error::Error;
use std::hint::black_box;
use std::time::Instant;
use std::{env, fs, io};

use aho_corasick::automaton::Automaton;
use aho_corasick::nfa::{contiguous, noncontiguous};
use aho_corasick::{dfa, packed, AhoCorasick, AhoCorasickKind, Input, StartKind};
use daachorse::{CharwiseDoubleArrayAhoCorasickBuilder, DoubleArrayAhoCorasickBuilder};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Counts the matches in some pieces of text.
type Search = Box<dyn Fn(&[&str]) -> u64>;

/// Longer lists are built once, with the default: each crate then decides whether a prefilter pays.
const MOST_BUILT_TWICE: usize = 50_000;

/// Makes a `Search` whose loop is compiled for one iterator. It reads each match's start, end
/// and ID, as the benchmark does with datdict's.
macro_rules! search {
    ($piece:ident => $matches:expr, $m:ident => $id:expr) => {
        Box::new(move |pieces: &[&str]| {
            let (mut count, mut sum) = (0u64, 0usize);
            for &$piece in pieces {
                for $m in $matches {
                    count += 1;
                    sum = sum.wrapping_add($m.start() + $m.end() + $id);
                }
            }
            black_box(sum);
            count
        }) as Search
    };
}

/// What every setting is built from.
struct Job<'a> {
    words: Vec<&'a str>,
    /// Some lines of the text, by which daachorse puts its busiest states together.
    sample: Vec<&'a str>,
    longest: bool,
}

/// Builds either automaton of daachorse. They have the same methods, but no trait in common.
macro_rules! daachorse {
    ($builder:ty, $job:expr, $prefilter:expr) => {{
        use daachorse::MatchKind::{LeftmostLongest, Standard};
        let automaton = <$builder>::new()
            .match_kind(if $job.longest { LeftmostLongest } else { Standard })
            .use_prefilter($prefilter)
            .corpus(&$job.sample)
            .build::<_, _, u32>(&$job.words)
            .map_err(|e| e.to_string())?;
        if $job.longest {
            search!(piece => automaton.leftmost_find_iter(piece), m => m.value() as usize)
        } else {
            search!(piece => automaton.find_overlapping_iter(piece), m => m.value() as usize)
        }
    }};
}

impl Job<'_> {
    /// Builds every setting that may be its crate's fastest. A name begins with the crate's.
    fn settings(&self) -> Result<Vec<(String, Search)>> {
        use aho_corasick::MatchKind::{LeftmostLongest, Standard};
        let mut all = Vec::new();
        for (prefilter, suffix) in [(true, ""), (false, ", no prefilter")] {
            if !prefilter && self.words.len() > MOST_BUILT_TWICE {
                break;
            }
            let mut add = |name: &str, search| all.push((format!("{name}{suffix}"), search));
            add("daachorse bytewise", daachorse!(DoubleArrayAhoCorasickBuilder, self, prefilter));
            add("daachorse charwise", daachorse!(CharwiseDoubleArrayAhoCorasickBuilder, self, prefilter));

            let nfa = noncontiguous::Builder::new()
                .match_kind(if self.longest { LeftmostLongest } else { Standard })
                .prefilter(prefilter)
                .build(&self.words)?;
            let compact = contiguous::Builder::new().dense_depth(3).build_from_noncontiguous(&nfa)?;
            add("aho-corasick NFA", self.search_with(compact));
            // A DFA fails to build when its states outnumber its IDs.
            if let Ok(full) = dfa::Builder::new().start_kind(StartKind::Unanchored).build_from_noncontiguous(&nfa) {
                add("aho-corasick DFA", self.search_with(full));
            }
        }
        all.extend(self.teddy().map(|search| ("aho-corasick Teddy".to_string(), search)));
        Ok(all)
    }

    fn replacing(&self) -> Result<Vec<(String, Search)>> {
        let mut all = Vec::new();
        for kind in [AhoCorasickKind::ContiguousNFA, AhoCorasickKind::DFA] {
            for prefilter in [true, false] {
                let automaton = AhoCorasick::builder()
                    .match_kind(aho_corasick::MatchKind::LeftmostLongest)
                    .kind(Some(kind))
                    .prefilter(prefilter)
                    .build(&self.words)?;
                let with = vec!["[NAME]"; self.words.len()];
                let search: Search = Box::new(move |pieces| {
                    pieces.iter().map(|piece| black_box(automaton.replace_all(piece, &with)).len() as u64).sum()
                });
                all.push((format!("aho-corasick {kind:?}, prefilter {prefilter}"), search));
            }
        }
        Ok(all)
    }

    /// Tests both ends of each match in lower-cased text, and only then chooses the longest, since
    /// a match that is no whole word must hide no other.
    fn whole_words(&self) -> Result<Vec<(String, Search)>> {
        let words: BTreeSet<String> = self.words.iter().map(|word| word.to_ascii_lowercase()).collect();
        let sample: Vec<String> = self.sample.iter().map(|line| line.to_ascii_lowercase()).collect();
        let mut all = Vec::new();
        for prefilter in [true, false] {
            let automaton = DoubleArrayAhoCorasickBuilder::new()
                .use_prefilter(prefilter)
                .corpus(&sample)
                .build::<_, _, u32>(&words)
                .map_err(|e| e.to_string())?;
            let search: Search = Box::new(move |pieces| {
                let (mut count, mut lower, mut found) = (0, Vec::new(), Vec::new());
                for piece in pieces {
                    lower.clear();
                    lower.extend(piece.bytes().map(|b| b.to_ascii_lowercase()));
                    let joins = |at: usize| lower.get(at).is_some_and(|&b| b.is_ascii_alphanumeric() || b == b'_');
                    found.clear();
                    found.extend(
                        automaton
                            .find_overlapping_iter(&lower)
                            .filter(|m| !joins(m.start().wrapping_sub(1)) && !joins(m.end()))
                            .map(|m| (m.start(), Reverse(m.end()), m.value())),
                    );
                    found.sort(); // which is quick on what is nearly in order
                    let mut floor = 0;
                    for &(start, Reverse(end), id) in &found {
                        if start >= floor {
                            (floor, count) = (end, count + 1);
                            black_box(id);
                        }
                    }
                }
                count
            });
            all.push((format!("daachorse bytewise, prefilter {prefilter}"), search));
        }
        Ok(all)
    }

    /// Calls an automaton of aho-corasick directly, which spares `AhoCorasick`'s dynamic dispatch.
    fn search_with(&self, automaton: impl Automaton + 'static) -> Search {
        const SUITS: &str = "the automaton was built for this search";
        if self.longest {
            search!(piece => automaton.try_find_iter(Input::new(piece)).expect(SUITS), m => m.pattern().as_usize())
        } else {
            search!(piece => automaton.try_find_overlapping_iter(Input::new(piece)).expect(SUITS), m => m.pattern().as_usize())
        }
    }

    /// Builds aho-corasick's vector search, which takes few words and finds no overlapping matches.
    fn teddy(&self) -> Option<Search> {
        if !self.longest {
            return None;
        }
        let searcher = packed::Config::new()
            .match_kind(packed::MatchKind::LeftmostLongest)
            .heuristic_pattern_limits(false)
            .builder()
            .extend(&self.words)
            .build()?;
        Some(search!(piece => searcher.find_iter(piece), m => m.pattern().as_usize()))
    }
}

fn cut<'a>(mut text: &'a str, sizes: &[u8]) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    for size in sizes.chunks_exact(4) {
        let (piece, rest) = text.split_at(u32::from_le_bytes([size[0], size[1], size[2], size[3]]) as usize);
        pieces.push(piece);
        text = rest;
    }
    pieces
}

/// Takes one turn, of as many runs as `race` in `../main.go` gives datdict, and returns the best
/// time in seconds and the number of matches.
fn turn(search: &Search, pieces: &[&str]) -> (f64, u64) {
    let (mut best, mut matches) = (f64::INFINITY, 0);
    for run in 1..=10 {
        let start = Instant::now();
        matches = search(black_box(pieces));
        best = best.min(start.elapsed().as_secs_f64());
        if best > 0.5 || run >= 2 && !(2e-4..4e-3).contains(&best) {
            break;
        }
    }
    (best, matches)
}

fn main() -> Result<()> {
    let args: Vec<String> = env::args().skip(1).collect();
    const USAGE: &str = "usage: crates WORDS TEXT all|longest|replace|words";
    let [words, text, mode] = &args[..] else { return Err(USAGE.into()) };
    let (words, text, longest) = (fs::read_to_string(words)?, fs::read_to_string(text)?, mode == "longest");
    let job = Job { words: words.split_terminator('\n').collect(), sample: text.lines().step_by(16).collect(), longest };
    let settings = match mode.as_str() {
        "all" | "longest" => job.settings()?,
        "replace" => job.replacing()?,
        "words" => job.whole_words()?,
        _ => return Err(USAGE.into()),
    };
    println!("{}", settings.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join("\t"));

    for request in io::stdin().lines() {
        let request = request?;
        let (wanted, sizes) = request.split_once('\t').ok_or("a request is SETTING<tab>SIZES")?;
        let (_, search) = settings.iter().find(|(name, _)| name == wanted).ok_or("no such setting")?;
        let (seconds, matches) = turn(search, &cut(&text, &fs::read(sizes)?));
        println!("{seconds:e} {matches}");
    }
    Ok(())
}
