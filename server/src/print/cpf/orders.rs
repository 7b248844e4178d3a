//! Reduction pairs, in CPF.

use revels_engine::Terms;
use revels_engine::termination::evidence::{Entry, Matrices, PathOrder, Polynomials, ReductionPair, Semiring, Status};

use super::{Inexpressible, Writer};

impl Writer<'_> {
    pub(super) fn order(&mut self, terms: &Terms, order: &ReductionPair) -> Result<(), Inexpressible> {
        let depth = self.depth();
        self.open("orderingConstraintProof").open("redPair");
        match order {
            ReductionPair::Polynomials(polynomials) => self.polynomials(terms, polynomials)?,
            ReductionPair::Products(products) => {
                self.natural_polynomials(2);
                for (&op, monomials) in &products.functions {
                    let summands = monomials.iter().map(|own| (own.coefficient.into(), own.factors.clone()));
                    self.open("interpret").symbol_with_arity(terms, op).sum(summands).close();
                }
            }
            ReductionPair::Matrices(matrices) => self.matrices(terms, matrices),
            ReductionPair::PathOrder(order) => match &order.weights {
                Some(weights) => self.weighted_path_order(terms, order).polynomials(terms, weights)?,
                None => self.path_order(terms, order),
            },
            _ => return Err(Inexpressible("one of the orders")),
        }
        self.close_to(depth);
        Ok(())
    }

    fn natural_polynomials(&mut self, degree: usize) {
        self.open("interpretation").open("type").open("polynomial").open("domain").leaf("naturals").close();
        self.text("degree", degree).close().close();
    }

    /// A polynomial that is a sum of products, each of a coefficient that `write` writes and some arguments.
    fn sum_of<C>(
        &mut self,
        summands: impl Iterator<Item = (C, Vec<usize>)>,
        write: impl Fn(&mut Self, C),
    ) -> &mut Self {
        let depth = self.depth();
        self.open("polynomial").open("sum");
        for (coefficient, factors) in summands {
            write(self.open("polynomial").open("product").open("polynomial").open("coefficient"), coefficient);
            self.close().close();
            factors.iter().for_each(|factor| _ = self.open("polynomial").text("variable", factor + 1).close());
            self.close().close();
        }
        self.close_to(depth)
    }

    fn sum(&mut self, summands: impl Iterator<Item = (i64, Vec<usize>)>) -> &mut Self {
        let summands = std::iter::once((0, Vec::new())).chain(summands.filter(|summand| summand.0 != 0));
        self.sum_of(summands, |writer, coefficient| _ = writer.text("integer", coefficient))
    }

    fn polynomials(&mut self, terms: &Terms, polynomials: &Polynomials) -> Result<(), Inexpressible> {
        if polynomials.functions.values().all(|function| function.len() == 1) {
            self.natural_polynomials(1);
            for (&op, function) in &polynomials.functions {
                let multiples = function[0].coefficients.iter().enumerate().map(|(at, &c)| (c.into(), vec![at]));
                self.open("interpret").symbol_with_arity(terms, op);
                self.sum(multiples.chain([(function[0].constant, Vec::new())])).close();
            }
            return Ok(());
        }
        if polynomials.functions.values().flatten().any(|linear| linear.constant < 0) {
            return Err(Inexpressible("maxima together with negative constants"));
        }
        self.open("maxPoly");
        for (&op, function) in &polynomials.functions {
            self.open("interpret").symbol_with_arity(terms, op).open("max");
            for linear in function {
                self.open("sum").text("constant", linear.constant);
                for (at, &coefficient) in linear.coefficients.iter().enumerate() {
                    (0..coefficient).for_each(|_| _ = self.text("variable", at + 1));
                }
                self.close();
            }
            self.close().close();
        }
        Ok(())
    }

    fn matrices(&mut self, terms: &Terms, matrices: &Matrices) {
        let (n, is_arctic) = (matrices.dimension, matrices.semiring == Semiring::Arctic);
        self.open("interpretation").open("type").open("matrixInterpretation").open("domain");
        if is_arctic {
            self.open("arctic").open("domain").leaf("integers").close().close();
        } else {
            self.leaf("naturals");
        }
        self.close().text("dimension", n).text("strictDimension", 1).close().close();
        // A matrix is a list of its columns. A constant has one that counts.
        let write = |writer: &mut Self, entries: &[Entry]| {
            let columns = entries.len() / n;
            writer.open("matrix");
            for column in 0..n {
                writer.open("vector");
                for row in 0..n {
                    writer.open("coefficient");
                    match (column < columns).then(|| entries[row * columns + column]).flatten() {
                        None if is_arctic => writer.leaf("minusInfinity"),
                        entry => writer.text("integer", entry.unwrap_or(0)),
                    };
                    writer.close();
                }
                writer.close();
            }
            writer.close();
        };
        for (&op, function) in &matrices.functions {
            let multiples = function.coefficients.iter().enumerate().map(|(at, matrix)| (&matrix[..], vec![at]));
            self.open("interpret").symbol_with_arity(terms, op);
            self.sum_of(multiples.chain([(&function.constant[..], Vec::new())]), write).close();
        }
    }

    fn path_order(&mut self, terms: &Terms, order: &PathOrder) {
        self.open("pathOrder").open("statusPrecedence");
        for (&op, status) in &order.statuses {
            if let Status::Kept { precedence, .. } = status {
                self.open("statusPrecedenceEntry").symbol_with_arity(terms, op);
                self.text("precedence", precedence).leaf("lex").close();
            }
        }
        self.close().open("argumentFilter");
        for (&op, status) in &order.statuses {
            self.open("argumentFilterEntry").symbol_with_arity(terms, op);
            match status {
                Status::Collapsed(at) => self.text("collapsing", at + 1).close(),
                Status::Kept { arguments, .. } => self.open("nonCollapsing").arguments(arguments).close().close(),
            };
        }
    }

    /// Up to where the weights go.
    fn weighted_path_order(&mut self, terms: &Terms, order: &PathOrder) -> &mut Self {
        if order.statuses.values().any(|status| matches!(status, Status::Collapsed(_))) {
            self.open("filteredRedPair").open("argumentFilter");
            for (&op, status) in &order.statuses {
                if let Status::Collapsed(at) = status {
                    self.open("argumentFilterEntry").symbol_with_arity(terms, op).text("collapsing", at + 1).close();
                }
            }
            self.close();
        }
        self.open("weightedPathOrder").open("precedenceStatus");
        for (&op, status) in &order.statuses {
            // A collapsed operator needs an entry too: with none, all its arguments would count as compared.
            let (precedence, arguments) = match status {
                Status::Kept { precedence, arguments } => (*precedence, &arguments[..]),
                _ => (0, &[][..]),
            };
            self.open("precedenceStatusEntry").symbol_with_arity(terms, op).text("precedence", precedence);
            self.open("status").arguments(arguments).close().close();
        }
        self.close()
    }
}
