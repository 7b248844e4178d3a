//! NaTT as a peer. The variable `NATT` names the program, which needs z3.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{name, verdict};
use crate::process::{Run, revels, timed};

/// An `.ari` problem in XTC, the format that NaTT reads. The names are replaced by numbers.
fn xtc(path: &Path) -> String {
    let text = std::fs::read_to_string(path).unwrap();
    let code = text.lines().filter(|line| !line.starts_with(';')).collect::<Vec<_>>().join(" ");
    // Between two bars is a name, whatever its characters.
    let pieces = code.split('|').enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.replace('(', " ( ").replace(')', " ) "),
        _ => piece.replace(['(', ')', ' '], "|"),
    });
    let spaced: String = pieces.collect();
    let tokens: Vec<&str> = spaced.split_whitespace().collect();
    assert!(tokens.windows(2).any(|pair| pair == ["format", "TRS"]), "{} has conditions or theories", path.display());
    let (mut operators, mut variables, mut rules, mut signature) =
        (BTreeMap::new(), BTreeMap::new(), String::new(), String::new());
    let mut rest = &tokens[..];
    while let Some((_, later)) = rest.split_first() {
        match rest {
            ["(", "fun", name, arity, ..] => {
                signature += &format!("<funcsym><name>f{}</name><arity>{arity}</arity></funcsym>", operators.len());
                operators.insert(*name, operators.len());
                rest = later;
            }
            ["(", "rule", sides @ ..] => {
                rest = sides;
                let [lhs, rhs] = [(); 2].map(|()| term(&mut rest, &operators, &mut variables));
                rules += &format!("<rule><lhs>{lhs}</lhs><rhs>{rhs}</rhs></rule>");
            }
            _ => rest = later,
        }
    }
    let system = format!("<trs><rules>{rules}</rules><signature>{signature}</signature></trs>");
    format!("<?xml version=\"1.0\"?><problem type=\"termination\">{system}<strategy>FULL</strategy></problem>")
}

fn term<'a>(
    rest: &mut &[&'a str],
    operators: &BTreeMap<&str, usize>,
    variables: &mut BTreeMap<&'a str, usize>,
) -> String {
    let is_application = rest[0] == "(";
    let (name, mut arguments) = (rest[usize::from(is_application)], String::new());
    *rest = &rest[1 + usize::from(is_application)..];
    while is_application && rest[0] != ")" {
        arguments += &format!("<arg>{}</arg>", term(rest, operators, variables));
    }
    *rest = &rest[usize::from(is_application)..];
    let next = variables.len();
    match operators.get(name) {
        Some(number) => format!("<funapp><name>f{number}</name>{arguments}</funapp>"),
        None => format!("<var>x{}</var>", variables.entry(name).or_insert(next)),
    }
}

/// Counts both tools' answers, and adds up their times on the problems that both prove terminating.
pub fn compare(problems: &[PathBuf], seconds: u64) {
    let program = std::env::var_os("NATT");
    let (mut counts, mut shared, mut totals) = (BTreeMap::<(&str, String), usize>::new(), 0, [0.0; 2]);
    for path in problems {
        let ours = revels(&["terminates", "--json"], path, seconds);
        *counts.entry(("revels", verdict(&ours.output).to_owned())).or_default() += 1;
        print!("{:40} {:16} {:7.3} s", name(path), verdict(&ours.output), ours.seconds);
        if let Some(program) = program.as_ref().filter(|_| path.extension().is_some_and(|extension| extension == "ari"))
        {
            let mut command = Command::new("timeout");
            let Run { output, seconds } = timed(command.arg(seconds.to_string()).arg(program), &xtc(path));
            let answer = output.lines().find(|line| ["YES", "NO"].contains(line)).unwrap_or("MAYBE");
            *counts.entry(("natt", answer.to_owned())).or_default() += 1;
            print!("   natt {answer:6} {seconds:7.3} s");
            if (verdict(&ours.output), answer) == ("terminating", "YES") {
                (shared, totals) = (shared + 1, [totals[0] + ours.seconds, totals[1] + seconds]);
            }
        }
        println!();
    }
    counts.iter().for_each(|((who, answer), count)| println!("{who}: {answer} for {count} of {}", problems.len()));
    let [ours, theirs] = totals;
    match program {
        Some(_) => {
            println!("on the {shared} that both prove: {ours:.1} s, natt {theirs:.1} s, ratio {:.3}", ours / theirs)
        }
        None => println!("set NATT to the path of NaTT to run it too"),
    }
}
