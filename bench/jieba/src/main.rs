//! Times the crate jieba-rs for the benchmark. `../segment.go` drives it.
//!
//!     jieba DICT TEXT text|lines
//!
//! It cuts the whole text, or each line, without the hidden Markov model. It prints the seconds
//! of the best of three runs, and how many tokens start with a Chinese character. Loading the
//! dictionary, checking the text's UTF-8 and counting are not timed.

use std::error::Error;
use std::hint::black_box;
use std::io::BufReader;
use std::time::Instant;
use std::{env, fs};

use jieba_rs::Jieba;

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = env::args().collect();
    let [_, dict, text, unit] = args.as_slice() else {
        return Err("usage: jieba DICT TEXT text|lines".into());
    };
    let jieba = Jieba::with_dict(&mut BufReader::new(fs::File::open(dict)?))?;
    let text = fs::read_to_string(text)?;
    let pieces: Vec<&str> = match unit.as_str() {
        "lines" => text.split_inclusive('\n').collect(),
        _ => vec![&text],
    };

    let mut best = f64::INFINITY;
    for _ in 0..3 {
        let start = Instant::now();
        for piece in &pieces {
            black_box(jieba.cut(piece, false));
        }
        best = best.min(start.elapsed().as_secs_f64());
    }
    let chinese = pieces
        .iter()
        .flat_map(|piece| jieba.cut(piece, false))
        .filter(|token| {
            token
                .word
                .starts_with(|c| ('\u{4E00}'..='\u{9FD5}').contains(&c))
        })
        .count();
    println!("{best} {chinese}");
    Ok(())
}
