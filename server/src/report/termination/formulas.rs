//! The functions of an interpretation, as text over the names of their arguments.

use revels_engine::termination::evidence::{Entry, Expression, Linear, Matrices, Semiring};

pub(super) fn ordinal(argument: usize) -> String {
    const WORDS: [&str; 8] = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];
    WORDS.get(argument).map_or_else(|| format!("argument {}", argument + 1), |word| format!("the {word} argument"))
}

/// Summands, each a factor and what it multiplies, which is empty for the constant.
pub(super) fn sum(summands: impl IntoIterator<Item = (i64, String)>) -> String {
    let mut summands: Vec<(i64, String)> = summands.into_iter().filter(|summand| summand.0 != 0).collect();
    summands.sort_by_key(|summand| summand.0 < 0);
    let mut text = String::new();
    for (factor, name) in summands {
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(factor < 0)];
        text += &match (factor.abs(), name.is_empty()) {
            (1, false) => name,
            (factor, true) => factor.to_string(),
            (factor, false) => format!("{factor}*{name}"),
        };
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

pub(super) fn linear(constant: i64, coefficients: impl IntoIterator<Item = i64>, names: &[String]) -> String {
    sum(coefficients.into_iter().zip(names.iter().cloned()).chain([(constant, String::new())]))
}

pub(super) fn maximum(function: &[Linear], names: &[String]) -> String {
    let zero = function.iter().all(|own| own.constant < 0).then(|| "0".to_owned());
    let forms = function.iter().map(|own| linear(own.constant, own.coefficients.iter().map(|&c| c.into()), names));
    let forms: Vec<String> = forms.chain(zero).collect();
    if forms.len() == 1 { forms.concat() } else { format!("max({})", forms.join(", ")) }
}

/// The branch that two nested tests take just where both sides are equal, if they are such.
fn equality([a, b, then, otherwise]: &[Expression; 4]) -> Option<&Expression> {
    let Expression::IfAtMost(inner) = then else { return None };
    ([&inner[0], &inner[1], &inner[3]] == [b, a, otherwise]).then_some(&inner[2])
}

pub(super) fn expression(function: &Expression, names: &[String]) -> String {
    let text = |part| expression(part, names);
    let inner = |part: &Expression| match part {
        Expression::IfAtMost(_) => format!("({})", expression(part, names)),
        _ => expression(part, names),
    };
    let tight = |part: &Expression| match part {
        Expression::Sum(_) => format!("({})", expression(part, names)),
        _ => inner(part),
    };
    match function {
        Expression::Argument(at) => names[*at].clone(),
        Expression::Constant(value) => value.to_string(),
        Expression::Sum(parts) => format!("{} + {}", inner(&parts[0]), inner(&parts[1])),
        Expression::Difference(parts) => format!("max({} - {}, 0)", inner(&parts[0]), tight(&parts[1])),
        Expression::Half(whole) => format!("floor({} / 2)", tight(whole)),
        Expression::IfAtMost(parts) => {
            let (sign, then) = equality(parts).map_or(("<=", &parts[2]), |then| ("=", then));
            format!("if {} {sign} {} then {} else {}", text(&parts[0]), text(&parts[1]), inner(then), text(&parts[3]))
        }
        Expression::AtLeast(bound) if **bound == Expression::Constant(0) => "any number".to_owned(),
        Expression::AtLeast(bound) => format!("at least {}", inner(bound)),
        Expression::AtMost(bound) => format!("at most {}", inner(bound)),
        _ => "?".to_owned(),
    }
}

pub(super) fn matrix(matrices: &Matrices, entries: &[Entry]) -> String {
    let zero = if matrices.semiring == Semiring::Arctic { "-inf" } else { "0" };
    let row =
        |row: &[Entry]| Vec::from_iter(row.iter().map(|e| e.map_or(zero.to_owned(), |e| e.to_string()))).join(" ");
    format!("[{}]", Vec::from_iter(entries.chunks(entries.len() / matrices.dimension).map(row)).join("; "))
}
