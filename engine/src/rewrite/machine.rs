//! A stack machine that normalises a term whose arguments are normal, by compiled right sides.
//!
//! A frame's slots hold the rule's bindings and then the normal form of each distinct subterm of its
//! right side, so nothing is normalised twice and no redex needs to be built. Theories are not used.
//! With guards it takes ground terms only, on which every condition is decided.

use std::ops::ControlFlow;

use super::compile::{Body, Call, Code, Control, Exit, Role};
use super::descent::Descent;
use super::innermost::Known;
use crate::check::guards::Program;
use crate::term::Mark;
use crate::term::index::{Patterns, Registers};
use crate::{Budget, Equation, Op, Rule, Stop, Term, Terms};

/// A run first reclaims its garbage when it has made this many terms.
const FIRST_COLLECTION: usize = 1 << 18;
/// Memory is looked at, and the budget charged, once in this many applications.
const BATCH: u64 = 1024;
/// Remembering an operator's results means building its redexes. It goes on while it has credit:
/// a miss costs one, and a hit earns [`HIT_CREDIT`].
const FULL_CREDIT: u32 = 1 << 12;
const HIT_CREDIT: u32 = 8;

#[derive(Clone, Debug)]
struct Compiled {
    rule: Equation,
    registers: Registers,
    body: Body,
}

/// What the machine keeps for an operator with rules.
#[derive(Clone, Debug, Default)]
struct Defined {
    credit: u32,
    /// The names of its rules.
    rules: Vec<usize>,
    descent: Option<Descent>,
}

/// Where a caller goes on.
#[derive(Clone, Copy, Debug)]
struct Frame {
    next_call: u32,
    first_slot: u32,
    first_awaiting: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Machine {
    patterns: Patterns,
    rules: Vec<Option<Compiled>>,
    code: Code,
    defined: Vec<Defined>,
    slots: Vec<Term>,
    frames: Vec<Frame>,
    /// Redexes whose normal form is the result of a frame that is still running.
    awaiting: Vec<Term>,
    /// The steps that the budget has not been charged for.
    work: u64,
    pub(super) rewrites: u64,
}

impl Machine {
    pub(super) fn insert(&mut self, terms: &Terms, name: usize, rule: Equation) {
        let body = self.code.rule(terms, rule);
        self.enter(terms, name, rule, body, true);
    }

    /// The machine for a program. An operator's successive rules with one left side become one body.
    pub(super) fn of(terms: &mut Terms, program: &Program) -> Self {
        let mut machine = Self::default();
        for op in terms.signature().ops() {
            let rules: Vec<Rule> =
                program.rules_of(op).iter().map(|&place| program.rules[place].renumbered(terms)).collect();
            for group in rules.chunk_by(|one, next| one.equation.lhs == next.equation.lhs) {
                let name = machine.rules.len();
                let body = machine.code.alternatives(terms, program, group, name as u32);
                machine.enter(terms, name, group[0].equation, body, group[0].guard.conditions.is_empty());
            }
        }
        machine
    }

    /// Adds a body. It is plain if it is that of the equation, with no condition.
    fn enter(&mut self, terms: &Terms, name: usize, rule: Equation, body: Body, is_plain: bool) {
        let registers = self.patterns.insert(terms, rule.lhs, name as u32);
        self.rules.resize(self.rules.len().max(name + 1), None);
        self.rules[name] = Some(Compiled { rule, registers, body });
        let Some(op) = terms.head(rule.lhs) else { return };
        self.defined.resize(self.defined.len().max(op.index() + 1), Defined::default());
        let defined = &mut self.defined[op.index()];
        defined.descent.take_if(|descent| descent.name > name);
        if is_plain && defined.descent.is_none() {
            let earlier = defined.rules.iter().filter(|&&other| other < name);
            let earlier = earlier.filter_map(|&other| Some(self.rules[other].as_ref()?.rule.lhs));
            defined.descent = Descent::of(terms, name, rule, earlier);
        }
        defined.rules.push(name);
        defined.credit = FULL_CREDIT;
    }

    pub(super) fn remove(&mut self, terms: &Terms, name: usize) {
        let Some(compiled) = self.rules.get_mut(name).and_then(Option::take) else { return };
        self.patterns.remove(terms, compiled.rule.lhs, name as u32);
        if let Some(op) = terms.head(compiled.rule.lhs) {
            let defined = &mut self.defined[op.index()];
            defined.rules.retain(|&other| other != name);
            defined.descent.take_if(|descent| descent.name == name);
        }
    }

    /// Finds the first rule that matches `op(args)`, and leaves its bindings in the slots from `first` up.
    #[inline(always)]
    fn select(&mut self, terms: &Terms, op: Op, args: &[Term], first: usize) -> Option<(u32, Body)> {
        let Self { patterns, rules, slots, .. } = self;
        let mut body = Body::Variable(0);
        let name = patterns.first_match(terms, op, args, |name, registers| {
            if let Some(compiled) = &rules[name as usize] {
                body = compiled.body;
                slots.truncate(first);
                for &register in &compiled.registers {
                    slots.push(registers[register as usize]);
                }
            }
        })?;
        self.rewrites += 1;
        Some((name, body))
    }

    pub(super) fn rule_at_root(&mut self, terms: &Terms, term: Term) -> Option<usize> {
        self.patterns.first_match(terms, terms.head(term)?, terms.args(term), |_, _| {}).map(|name| name as usize)
    }

    /// One step at the root: the rule's name, and the result.
    pub(super) fn step(&mut self, terms: &mut Terms, term: Term) -> Option<(usize, Term)> {
        let (name, _) = self.select(terms, terms.head(term)?, terms.args(term), 0)?;
        let rule = self.rules[name as usize].as_ref()?.rule;
        let bindings = terms.variables(rule.lhs).into_iter().zip(self.slots.iter().copied()).collect();
        Some((name as usize, terms.substitute(rule.rhs, &bindings)))
    }

    /// The normal form of a term whose arguments are normal.
    #[inline]
    pub(super) fn reduce(
        &mut self,
        terms: &mut Terms,
        known: &mut Known,
        term: Term,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        match terms.head(term).and_then(|op| self.select(terms, op, terms.args(term), 0)) {
            None => Ok(term),
            Some((_, Body::Variable(slot))) => Ok(self.slots[slot as usize]),
            Some((_, Body::Calls(start))) => self.start::<false>(terms, known, start, budget),
        }
    }

    /// The normal form of a ground term under the machine's program.
    pub(super) fn evaluate(
        &mut self,
        terms: &mut Terms,
        known: &mut Known,
        program: &Program,
        term: Term,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        known.refresh(terms);
        self.slots.clear();
        let end = self.code.end();
        let start = self.code.term(terms, program, term);
        let normal = self.start::<true>(terms, known, start, budget);
        self.code.truncate(end);
        normal
    }

    fn start<const GUARDED: bool>(
        &mut self,
        terms: &mut Terms,
        known: &mut Known,
        start: u32,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        let mark = terms.mark();
        self.run::<GUARDED>(terms, known, start, mark, budget).inspect_err(|_| {
            terms.collect(mark, &mut []);
            (self.slots, self.frames, self.awaiting) = Default::default();
        })
    }

    fn run<const GUARDED: bool>(
        &mut self,
        terms: &mut Terms,
        known: &mut Known,
        start: u32,
        mark: Mark,
        budget: &Budget,
    ) -> Result<Term, Stop> {
        let mut frame = Frame { next_call: start, first_slot: 0, first_awaiting: 0 };
        let mut collect_at = FIRST_COLLECTION;
        self.work = 0;
        loop {
            self.work += 1;
            if self.work >= BATCH {
                budget.tick(std::mem::take(&mut self.work))?;
                self.keep_within_memory(terms, known, frame, mark, &mut collect_at, budget)?;
            }
            let call = self.code.calls[frame.next_call as usize];
            frame.next_call += 1;
            let slots = &self.slots[frame.first_slot as usize..];
            let [a, b] = call.slots.map(|slot| slot as usize);
            let result = match call.arity {
                _ if GUARDED && call.role == Role::Control => self.control(terms, a, &mut frame),
                0 => self.apply(terms, known, call, &mut [], &mut frame),
                1 => self.apply(terms, known, call, &mut [slots[a]], &mut frame),
                2 => self.apply(terms, known, call, &mut [slots[a], slots[b]], &mut frame),
                arity => {
                    let mut args: smallvec::SmallVec<[Term; 16]> =
                        self.code.operands[a..][..arity as usize].iter().map(|&slot| slots[slot as usize]).collect();
                    self.apply(terms, known, call, &mut args, &mut frame)
                }
            };
            let Some(normal) = result else { continue };
            if call.role != Role::Inner {
                while self.awaiting.len() > frame.first_awaiting as usize {
                    self.awaiting.pop().into_iter().for_each(|redex| known.set(redex, normal));
                }
                self.slots.truncate(frame.first_slot as usize);
                let Some(caller) = self.frames.pop() else { return budget.tick(self.work).map(|()| normal) };
                frame = caller;
            }
            self.slots.push(normal);
        }
    }

    /// Carries out a control, which gives the frame's result or else says where to go on.
    #[inline(always)]
    fn control(&mut self, terms: &mut Terms, control: usize, frame: &mut Frame) -> Option<Term> {
        let first = frame.first_slot as usize;
        let slot = |slots: &[Term], slot: u32| slots[first + slot as usize];
        let mut leave = |slots: &mut Vec<Term>, exit: Exit| {
            slots.truncate(first + exit.keep as usize);
            frame.next_call = exit.to;
        };
        let slots = &mut self.slots;
        match self.code.controls[control] {
            Control::Compare { sides: [a, b], equal, exit } => {
                if (slot(slots, a) == slot(slots, b)) != equal {
                    leave(slots, exit);
                }
            }
            Control::Open { subject, op, exit } => match slot(slots, subject) {
                subject if terms.head(subject) == Some(op) => {
                    terms.args(subject).iter().for_each(|&arg| slots.push(arg))
                }
                _ => leave(slots, exit),
            },
            Control::Leave { carry, exit } => {
                let carried = carry.map(|carry| slot(slots, carry));
                leave(slots, exit);
                slots.extend(carried);
            }
            Control::Return(result) => return Some(slot(slots, result)),
            Control::Build(term, ref bindings) => {
                let bindings = bindings.iter().map(|&(variable, at)| (variable, slot(slots, at))).collect();
                slots.push(terms.substitute(term, &bindings));
            }
            Control::Retry { after } => return self.retry(terms, after, frame),
        }
        None
    }

    /// Enters the first later body whose left side matches the redex in the last slot. With none it is normal.
    fn retry(&mut self, terms: &Terms, after: u32, frame: &mut Frame) -> Option<Term> {
        let Self { patterns, rules, slots, .. } = self;
        let (redex, mut best) = (slots[slots.len() - 1], None);
        patterns.each_match(terms, redex, |name, registers| {
            if let Some(compiled) = &rules[name as usize]
                && name > after
                && best.is_none_or(|(least, _)| name < least)
            {
                best = Some((name, compiled.body));
                slots.truncate(frame.first_slot as usize);
                slots.extend(compiled.registers.iter().map(|&register| registers[register as usize]));
            }
            ControlFlow::<()>::Continue(())
        });
        match best {
            None => return Some(redex),
            Some((_, Body::Variable(slot))) => return Some(slots[(frame.first_slot + slot) as usize]),
            Some((_, Body::Calls(start))) => frame.next_call = start,
        }
        None
    }

    /// The normal form of one call, or `None` when `frame` has become that of the rule which applies.
    #[inline(always)]
    fn apply(
        &mut self,
        terms: &mut Terms,
        known: &mut Known,
        call: Call,
        args: &mut [Term],
        frame: &mut Frame,
    ) -> Option<Term> {
        if !self.patterns.defines(call.op) {
            return Some(terms.intern(call.op, args));
        }
        let (Defined { credit, descent, .. }, mut redex) = (&mut self.defined[call.op.index()], None);
        if *credit > 0 {
            let term = terms.intern(call.op, args);
            if let Some(normal) = known.get(term) {
                *credit = FULL_CREDIT.min(*credit + HIT_CREDIT);
                return Some(normal);
            }
            *credit -= 1;
            redex = Some(term);
        }
        let descended = descent.as_ref().map_or(0, |descent| descent.follow(terms, args));
        self.work += descended;
        self.rewrites += descended;
        let first = if call.role == Role::Last { frame.first_slot as usize } else { self.slots.len() };
        let normal = match self.select(terms, call.op, args, first) {
            None => redex.filter(|_| descended == 0).unwrap_or_else(|| terms.intern(call.op, args)),
            Some((_, Body::Variable(slot))) => {
                let normal = self.slots[first + slot as usize];
                self.slots.truncate(first);
                normal
            }
            Some((_, Body::Calls(start))) => {
                if call.role == Role::Inner {
                    self.frames.push(*frame);
                    (frame.first_slot, frame.first_awaiting) = (first as u32, self.awaiting.len() as u32);
                }
                frame.next_call = start;
                if let Some(redex) = redex {
                    self.awaiting.push(redex);
                }
                return None;
            }
        };
        if let Some(redex) = redex {
            known.set(redex, normal);
        }
        Some(normal)
    }

    #[cold]
    fn keep_within_memory(
        &mut self,
        terms: &mut Terms,
        known: &mut Known,
        running: Frame,
        mark: Mark,
        collect_at: &mut usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let stacks = size_of_val(&self.slots[..]) + size_of_val(&self.frames[..]) + size_of_val(&self.awaiting[..]);
        let fits = budget.fit(terms.bytes() + known.bytes() + stacks);
        if terms.since(mark) < *collect_at && fits.is_ok() {
            return Ok(());
        }
        self.release_passed_redexes(running);
        let live_slots = self.slots.len();
        self.slots.append(&mut self.awaiting);
        terms.collect(mark, &mut self.slots);
        self.awaiting = self.slots.split_off(live_slots);
        known.refresh(terms);
        *collect_at = FIRST_COLLECTION.max(4 * terms.since(mark) + self.slots.len());
        // With little room won, the next collection would follow at once.
        fits.or_else(|_| budget.fit((terms.bytes() + known.bytes() + stacks) / 3 * 4))
    }

    /// Each tail call of a loop awaits the same result, and would keep its arguments alive until then. Only a frame's
    /// first and latest redex stay. The others become a variable, for which nothing is remembered.
    fn release_passed_redexes(&mut self, running: Frame) {
        let mut end = self.awaiting.len();
        for frame in self.frames.iter().chain([&running]).rev() {
            let start = frame.first_awaiting as usize;
            if let [_, passed @ .., _] = &mut self.awaiting[start..end] {
                passed.fill(Term::var(0));
            }
            end = start;
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.patterns.bytes() + size_of_val(&self.rules[..]) + size_of_val(&self.code.calls[..])
    }
}
