//! Which values may reach each variable and term, whatever the order in which the statements run.
//!
//! Each of them is a node of a graph, and each assignment or operation a rule that adds to a node's [`Values`].

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::values::Values;
use crate::compiler::emitter::{Array, Label, Relation, Tag, Term, TermKind};
use crate::cpu::baker::FIRST_FRAME_SLOT;
use crate::cpu::baker::instruction::{Instruction, Operator, Target, Type};
use crate::device::Value;
use crate::device::signal::{Kind, Role, Signal};

/// A term's tag is its node.
pub(super) type Node = Tag;

/// What has no name of its own shares one of these nodes.
const STACK: Node = Tag(0);
const FRAME_SLOTS: Node = Tag(1);
/// The first slots, `$bp`, `$fb` and `$key`.
const REGISTERS: Node = Tag(2);
/// What a load from an unknown address may give.
const LOADED: Node = Tag(3);
/// What is stored to an unknown address.
const STORED: Node = Tag(4);
const SAVED: Node = Tag(5);
const ANY_TEXT: Node = Tag(6);

/// How often a node may grow before it is taken to grow for ever.
const MAX_GROWTHS: u8 = 32;

#[derive(Clone, Copy)]
enum Rule {
    Copy(Node),
    Cast(Type, Node),
    Arithmetic(Operator, Node, Node),
    /// A value that is clamped between bounds.
    Within(Node, Node),
    /// A fraction of a difference, as in `add x, (goal - x) * 0.1`.
    Eased(Node),
}

/// Cells of `$ram` that the assembler gave out.
#[derive(Clone, Copy)]
struct Region {
    length: u64,
    node: Node,
    holds: Option<Type>,
    owner: Owner,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    /// A variable, or an array whose address the program never takes.
    Private,
    AddressedArray,
    Text,
}

#[derive(Default)]
struct Regions(BTreeMap<u64, Region>);

impl Regions {
    fn at(&self, cell: u64) -> Option<Region> {
        let (&first, &region) = self.0.range(..=cell).next_back()?;
        (cell - first < region.length).then_some(region)
    }
}

pub(in crate::compiler::basm) struct ValueFlow {
    /// What each node starts with.
    values: Vec<Values>,
    /// Each rule, and the node that it adds to.
    rules: Vec<(Node, Rule)>,
    regions: Regions,
    parameters: HashMap<(Label, usize), Node>,
    results: HashMap<Label, Node>,
    /// For each `for!` being written, its bound if that must be above zero for the body to run.
    positive_bounds: Vec<Option<Node>>,
}

pub(super) struct Solution {
    values: Vec<Values>,
    regions: Regions,
}

impl Solution {
    pub fn values(&self, node: Node) -> Values {
        self.values[node.0 as usize]
    }

    /// Whether only its name leads to `cell`, and no address that the program works out.
    pub fn is_private(&self, cell: u64) -> bool {
        self.regions.at(cell).is_some_and(|region| region.owner == Owner::Private)
    }
}

/// The address of a place that is reached by one.
pub(super) fn address_in(place: &Term) -> Option<&Term> {
    if let TermKind::Cell(address) = &*place.kind { Some(address) } else { None }
}

/// `address` without the offsets that are added to it.
fn without_offsets(mut address: &Term) -> &Term {
    while let TermKind::Arithmetic(Operator::Add, base, _) = &*address.kind {
        address = base;
    }
    address
}

/// Whether multiplying or dividing by `factor` makes a float smaller.
fn is_fraction(operator: Operator, factor: &Term) -> bool {
    match (operator, factor.value()) {
        (Operator::Mul, Some(Value::Float(factor))) => (0.0..1.0).contains(&factor),
        (Operator::Div, Some(Value::Float(divisor))) => divisor > 1.0,
        _ => false,
    }
}

/// Whether `term` is `a - b`, perhaps kept within bounds.
fn is_difference(mut term: &Term) -> bool {
    while let TermKind::Choose(_, bounded, _) = &*term.kind {
        term = bounded;
    }
    matches!(*term.kind, TermKind::Arithmetic(Operator::Sub, ..))
}

impl ValueFlow {
    pub(super) fn new() -> Self {
        let mut values = vec![Values::default(); ANY_TEXT.0 as usize + 1];
        let registers = [Type::Addr, Type::Bool, Type::Color].map(Values::any);
        values[REGISTERS.0 as usize] = registers.into_iter().fold(Values::default(), Values::union);
        values[LOADED.0 as usize] = Values::any(Type::Int);
        values[SAVED.0 as usize] = Values::any(Type::Int);
        values[ANY_TEXT.0 as usize] = Values::TEXT;
        let rules = vec![(LOADED, Rule::Copy(STORED))];
        Self {
            values,
            rules,
            regions: Regions::default(),
            parameters: HashMap::new(),
            results: HashMap::new(),
            positive_bounds: Vec::new(),
        }
    }

    fn source(&mut self, values: Values) -> Node {
        self.values.push(values);
        Tag(self.values.len() as u32 - 1)
    }

    fn derived(&mut self, rule: Rule) -> Node {
        let node = self.source(Values::default());
        self.rules.push((node, rule));
        node
    }

    fn either(&mut self, a: &Term, b: &Term) -> Node {
        let (a, b) = (self.node(a), self.node(b));
        let node = self.derived(Rule::Copy(a));
        self.copy(node, b);
        node
    }

    fn copy(&mut self, to: Node, from: Node) {
        self.rules.push((to, Rule::Copy(from)));
    }

    /// Gives a new variable its node.
    pub fn declare(&mut self, variable: Term) -> Term {
        let node = self.source(Values::default());
        match variable.target() {
            Some(Target::Ram(cell)) => {
                self.regions
                    .0
                    .insert(cell, Region { length: 1, node, holds: variable.known, owner: Owner::Private });
            }
            _ => self.copy(FRAME_SLOTS, node),
        }
        variable.tagged(node)
    }

    pub fn declare_array(&mut self, Array { first, length, holds }: Array, first_values: &[Term]) {
        let node = self.source(Values::default());
        for value in first_values {
            let value = self.node(value);
            self.copy(node, value);
        }
        self.regions.0.insert(first, Region { length, node, holds, owner: Owner::Private });
    }

    pub fn declare_parameter(&mut self, routine: Label, index: usize, local: Term) -> Term {
        let node = self.parameter(routine, index);
        self.copy(FRAME_SLOTS, node);
        local.tagged(node)
    }

    /// The term for a string literal that starts at the cell `first`.
    pub fn text(&mut self, first: u64, text: &str) -> Term {
        let length = text.chars().count() as u64 + 1;
        self.regions.0.insert(first, Region { length, node: LOADED, holds: None, owner: Owner::Text });
        Term::int(first).tagged(ANY_TEXT)
    }

    /// The term for an array's first cell. From now on any address may lead into the array.
    pub fn address_of(&mut self, array: Array) -> Term {
        if let Some(region) =
            self.regions.0.get_mut(&array.first).filter(|region| region.owner == Owner::Private)
        {
            region.owner = Owner::AddressedArray;
            self.rules.extend([(region.node, Rule::Copy(STORED)), (LOADED, Rule::Copy(region.node))]);
        }
        Term::int(array.first)
    }

    /// Starts the body of a `for!`. Inside `for! i in 0..count`, to divide by `count` gives no infinity.
    pub fn enter_for_loop(&mut self, first: &Term, relation: Relation, bound: &Term) {
        let is_positive = relation == Relation::Less && matches!(first.value(), Some(Value::Int(0..)));
        self.positive_bounds.push(bound.tag.filter(|_| is_positive));
    }

    pub fn leave_for_loop(&mut self) {
        self.positive_bounds.pop();
    }

    fn parameter(&mut self, routine: Label, index: usize) -> Node {
        let node =
            self.parameters.get(&(routine, index)).copied().unwrap_or_else(|| self.source(Values::default()));
        self.parameters.insert((routine, index), node);
        node
    }

    pub(super) fn result(&mut self, routine: Label) -> Node {
        let node = self.results.get(&routine).copied().unwrap_or_else(|| self.source(Values::default()));
        self.results.insert(routine, node);
        node
    }

    /// Returns the parameter's node.
    pub(super) fn pass(&mut self, routine: Label, index: usize, argument: Node) -> Node {
        let parameter = self.parameter(routine, index);
        self.copy(parameter, argument);
        parameter
    }

    pub fn give_result(&mut self, routine: Label, value: &Term) {
        let (result, value) = (self.result(routine), self.node(value));
        self.copy(result, value);
    }

    /// Tags `term` with its node, so that no term is looked into twice.
    pub fn trace(&mut self, term: Term) -> Term {
        let node = self.node(&term);
        term.tagged(node)
    }

    pub(super) fn node(&mut self, term: &Term) -> Node {
        if let Some(node) = term.tag {
            return node;
        }
        match &*term.kind {
            TermKind::Constant(value) => self.source(Values::constant(*value)),
            TermKind::Raw(target) | TermKind::Variable(target) => self.target(*target),
            TermKind::Item(array, _) => self.target(Target::Ram(array.first)),
            TermKind::Cell(address) => self.region_at(address).map_or(LOADED, |region| region.node),
            TermKind::Call(routine, _) => self.result(*routine),
            TermKind::Signal(signal, arguments) => self.answer(*signal, arguments),
            TermKind::Cast(to, inner) => self.cast(inner, *to),
            TermKind::Arithmetic(operator, a, b) => {
                let rule = self.arithmetic(*operator, a, b);
                self.derived(rule)
            }
            TermKind::Negate(_, inner) | TermKind::Abs(_, inner) => {
                let inner = self.node(inner);
                self.derived(Rule::Copy(inner))
            }
            TermKind::Choose(Relation::LessOrEqual, raised, high)
                if let TermKind::Choose(Relation::GreaterOrEqual, value, low) = &*raised.kind =>
            {
                let rule = Rule::Within(self.node(value), self.either(low, high));
                self.derived(rule)
            }
            TermKind::Choose(_, a, b) => self.either(a, b),
            TermKind::Compare(..) | TermKind::Not(_) | TermKind::And(..) | TermKind::Or(..) => {
                self.source(Values::any(Type::Bool))
            }
        }
    }

    fn arithmetic(&mut self, operator: Operator, a: &Term, b: &Term) -> Rule {
        let left = self.node(a);
        if let (Operator::Div, TermKind::Cast(_, whole)) = (operator, &*b.kind)
            && whole.tag.is_some()
            && self.positive_bounds.contains(&whole.tag)
        {
            return Rule::Copy(left);
        }
        if is_fraction(operator, b) && is_difference(a) {
            return Rule::Eased(left);
        }
        if operator == Operator::Mul && is_fraction(operator, a) && is_difference(b) {
            return Rule::Eased(self.node(b));
        }
        match (operator, b.value()) {
            // Only a divisor that is not known can be as near to zero as it likes.
            (Operator::Div, Some(Value::Float(divisor))) => Rule::Arithmetic(
                Operator::Mul,
                left,
                self.source(Values::constant(Value::Float(1.0 / divisor))),
            ),
            (Operator::Div, Some(Value::Int(_))) => {
                Rule::Arithmetic(Operator::Rem, left, self.source(Values::any(Type::Int)))
            }
            _ => Rule::Arithmetic(operator, left, self.node(b)),
        }
    }

    pub fn cast(&mut self, value: &Term, to: Type) -> Node {
        let value = self.node(value);
        self.derived(Rule::Cast(to, value))
    }

    fn target(&self, target: Target) -> Node {
        match target {
            Target::Stack => STACK,
            Target::Slot(FIRST_FRAME_SLOT..) => FRAME_SLOTS,
            Target::Ram(cell) => self.regions.at(cell).map_or(LOADED, |region| region.node),
            Target::Slot(_) | Target::BasePointer | Target::Framebuffer | Target::Key(_) => REGISTERS,
        }
    }

    /// The array or the string that `address` is known to lead into.
    fn region_at(&self, address: &Term) -> Option<Region> {
        let cell = without_offsets(address).value()?.whole()?.try_into().ok()?;
        self.regions.at(cell).filter(|region| region.owner != Owner::Private)
    }

    /// The node of what `address` is an offset from.
    pub(super) fn base_of(&mut self, address: &Term) -> Node {
        match self.region_at(address) {
            Some(Region { owner: Owner::Text, .. }) => ANY_TEXT,
            _ => self.node(without_offsets(address)),
        }
    }

    pub(super) fn type_held_at(&self, address: &Term) -> Option<Type> {
        self.region_at(address)?.holds
    }

    pub(super) fn type_held_by(&self, place: &Term) -> Option<Type> {
        address_in(place).map_or(place.known, |address| self.type_held_at(address))
    }

    /// The node of a signal's result.
    fn answer(&mut self, signal: Signal, arguments: &[Term]) -> Node {
        let loaded = signal
            .argument(Role::Source, arguments)
            .map(|address| self.region_at(address).map_or(LOADED, |region| region.node));
        match (signal.result(), loaded) {
            (Some(Kind::Float), Some(loaded)) => self.derived(Rule::Cast(Type::Float, loaded)),
            (Some(Kind::Any), _) => loaded.unwrap_or(SAVED),
            _ if signal == Signal::SQRT => self.cast(&arguments[0], Type::Float),
            _ if matches!(signal, Signal::SIN | Signal::COS | Signal::RANDOM_FLOAT) => {
                self.source(Values::constant(Value::Float(1.0)))
            }
            (Some(Kind::Float), _) => self.source(Values::any(Type::Float)),
            (Some(Kind::Bool), _) => self.source(Values::any(Type::Bool)),
            (Some(Kind::Color), _) => self.source(Values::any(Type::Color)),
            (Some(Kind::Whole) | None, _) => self.source(Values::any(Type::Int)),
        }
    }

    /// Notes what a signal stores, and returns that, if it stores anything.
    pub(super) fn raise(&mut self, signal: Signal, arguments: &[Term]) -> Option<Term> {
        let destination = signal.argument(Role::Destination, arguments);
        let value = match (signal.argument(Role::Stored, arguments), signal.argument(Role::Source, arguments))
        {
            (Some(value), _) if signal == Signal::STORE_FLOAT => {
                Term::new(TermKind::Cast(Type::Float, value.clone()), Some(Type::Float))
            }
            (Some(value), _) => value.clone(),
            (None, Some(source)) if destination.is_some() => {
                Term::new(TermKind::Cell(source.clone()), self.type_held_at(source))
            }
            (None, _) => return None,
        };
        let value = self.trace(value);
        let (to, from) = (destination.map_or(SAVED, |address| self.written_at(address)), self.node(&value));
        self.copy(to, from);
        Some(value)
    }

    fn written_at(&self, address: &Term) -> Node {
        self.region_at(address).map_or(STORED, |region| region.node)
    }

    pub fn assign(&mut self, place: &Term, operator: Option<Operator>, source: &Term) {
        let rule = match operator {
            Some(operator) => self.arithmetic(operator, place, source),
            None => Rule::Copy(self.node(source)),
        };
        let to = match address_in(place) {
            Some(address) => self.written_at(address),
            None => self.node(place),
        };
        self.rules.push((to, rule));
    }

    /// Notes an instruction that was written with plain targets.
    pub fn execute(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Push(to, value) => {
                let node = self.target(to).0 as usize;
                self.values[node] = self.values[node].union(Values::constant(value));
            }
            Instruction::Mov(to, from) => self.copy(self.target(to), self.target(from)),
            Instruction::Swp(a, b) => {
                self.copy(self.target(a), self.target(b));
                self.copy(self.target(b), self.target(a));
            }
            Instruction::Arithmetic(operator, to, from) => {
                self.rules
                    .push((self.target(to), Rule::Arithmetic(operator, self.target(to), self.target(from))));
            }
            Instruction::Cast(target, to) => {
                self.rules.push((self.target(target), Rule::Cast(to, self.target(target))))
            }
            _ => {}
        }
    }

    /// Applies the rules until no node grows.
    pub(super) fn solve(self) -> Solution {
        let Self { mut values, rules, regions, .. } = self;
        let mut readers: Vec<Vec<u32>> = vec![Vec::new(); values.len()];
        for (index, &(_, rule)) in (0..).zip(&rules) {
            match rule {
                Rule::Copy(a) | Rule::Cast(_, a) | Rule::Eased(a) => readers[a.0 as usize].push(index),
                Rule::Arithmetic(_, a, b) | Rule::Within(a, b) => {
                    readers[a.0 as usize].push(index);
                    readers[b.0 as usize].push(index);
                }
            }
        }
        let mut growths = vec![0; values.len()];
        let mut is_queued = vec![true; rules.len()];
        let mut queue: VecDeque<u32> = (0..rules.len() as u32).collect();
        while let Some(index) = queue.pop_front() {
            is_queued[index as usize] = false;
            let (Tag(node), rule) = rules[index as usize];
            let (node, of) = (node as usize, |node: Node| values[node.0 as usize]);
            let grown = values[node].union(match rule {
                Rule::Copy(a) => of(a),
                Rule::Cast(to, a) => of(a).cast(to),
                Rule::Arithmetic(operator, a, b) => of(a).arithmetic(operator, of(b)),
                Rule::Eased(a) => of(a).eased(),
                Rule::Within(a, bounds) => of(a).within(of(bounds)),
            });
            if grown == values[node] {
                continue;
            }
            growths[node] += 1;
            values[node] = if growths[node] > MAX_GROWTHS { grown.unbounded() } else { grown };
            for &reader in &readers[node] {
                if !std::mem::replace(&mut is_queued[reader as usize], true) {
                    queue.push_back(reader);
                }
            }
        }
        Solution { values, regions }
    }
}
