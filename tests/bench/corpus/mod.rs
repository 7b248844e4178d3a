//! Whole-process runs over a folder of problems, beside a peer where there is one.

mod eprover;
mod kbprog;
mod maude;
mod natt;

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use crate::process::{Run, revels};

#[derive(clap::Args)]
pub struct Args {
    suite: Suite,
    /// The problems, at any depth
    folder: PathBuf,
    /// The time limit for each problem
    #[arg(long, default_value_t = 10)]
    seconds: u64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// Count the verdicts of `orient --ordering auto`
    Orient,
    /// Count the verdicts of `terminates`
    Termination,
    /// Count the verdicts of `terminates --strategy innermost`
    Innermost,
    /// Count the verdicts of `confluent`
    Confluence,
    /// Count the verdicts of `prove` on .rws files with one goal
    Induction,
    /// Time `terminates` against NaTT, if `NATT` names that, on .ari problems without conditions or theories
    Terminates,
    /// Count the problems that `complete` finishes
    Completion,
    /// Count the TPTP problems that `prove` and `eprover --auto` settle
    Proving,
    /// Time `complete` against eprover, on .rws files that give a total kbo
    Race,
    /// Time `complete` against kbprog, on .rws files of unary operators that give a total precedence
    Words,
    /// Time `normalize` against maude, on .rws programs in prefix notation, with or without conditions
    Rewriting,
}

pub fn run(Args { suite, folder, seconds }: Args) {
    let problems = problems(&folder);
    assert!(!problems.is_empty(), "{} holds no .rws, .trs, .ari or .p file", folder.display());
    let ask = |words: &'static [&'static str]| move |path: &Path| revels(words, path, seconds);
    match suite {
        Suite::Termination => count("revels", &problems, ask(&["terminates", "--json"]), verdict),
        Suite::Innermost => count("revels", &problems, ask(&["terminates", "--strategy=innermost", "--json"]), verdict),
        Suite::Confluence => count("revels", &problems, ask(&["confluent", "--json"]), verdict),
        Suite::Induction => count("revels", &problems, ask(&["prove", "--json"]), verdict),
        Suite::Orient => count("revels", &problems, ask(&["orient", "--ordering", "auto", "--json"]), verdict),
        Suite::Terminates => natt::compare(&problems, seconds),
        Suite::Completion => count("revels", &problems, ask(&["complete", "--json"]), verdict),
        Suite::Proving => {
            count("revels", &problems, ask(&["prove"]), szs_status);
            count("eprover", &problems, |path| eprover::prove(path, seconds), szs_status);
        }
        Suite::Race => race("eprover", &problems, |path| eprover::race(path, seconds)),
        Suite::Words => race("kbprog", &problems, |path| kbprog::race(path, seconds)),
        Suite::Rewriting => race("maude", &problems, |path| maude::race(path, seconds)),
    }
}

fn problems(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap_or_else(|error| panic!("cannot read {}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let is_problem = |path: &PathBuf| {
        path.extension().is_some_and(|extension| ["rws", "trs", "ari", "p"].iter().any(|known| extension == *known))
    };
    paths
        .into_iter()
        .flat_map(|path| if path.is_dir() { problems(&path) } else { vec![path] })
        .filter(is_problem)
        .collect()
}

fn word_after<'a>(output: &'a str, marker: &str) -> &'a str {
    let rest = output.split_once(marker).map_or("none", |(_, rest)| rest);
    rest.split(|letter: char| !letter.is_alphabetic() && letter != '-').next().unwrap_or_default()
}

fn verdict(output: &str) -> &str {
    word_after(output, r#""verdict":""#)
}

fn szs_status(output: &str) -> &str {
    word_after(output, "SZS status ")
}

fn count(who: &str, problems: &[PathBuf], solve: impl Fn(&Path) -> Run, answer: fn(&str) -> &str) {
    let mut tally = std::collections::BTreeMap::<String, (usize, usize)>::new();
    for path in problems {
        let run = solve(path);
        println!("{:40} {:16} {:7.2} s", name(path), answer(&run.output), run.seconds);
        let (all, quick) = tally.entry(answer(&run.output).to_owned()).or_default();
        (*all, *quick) = (*all + 1, *quick + usize::from(run.seconds < 1.0));
    }
    for (answer, (all, quick)) in tally {
        println!("{who}: {answer} for {all} of {}, {quick} of them within a second", problems.len());
    }
}

fn race(peer: &str, problems: &[PathBuf], time_both: impl Fn(&Path) -> [f64; 2]) {
    let ratios = problems.iter().map(|path| {
        let [ours, theirs] = time_both(path);
        println!("{:24} {ours:7.3} s   {peer} {theirs:7.3} s   ratio {:.3}", name(path), ours / theirs);
        ours / theirs
    });
    let ratios: Vec<f64> = ratios.collect();
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("geometric mean {mean:.3}, worst {:.3}", ratios.iter().copied().fold(0.0, f64::max));
}

fn name(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
