//! The evaluator's values, and how they compare and print.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::rc::Rc;

use super::tree::Block;

#[derive(Clone)]
pub(super) enum Value<'t> {
    Int(i64),
    Float(f64),
    Bool(bool),
    String(Rc<str>),
    /// Also the result of what has none.
    None,
    Tuple(Rc<[Value<'t>]>),
    Case(usize, Rc<[Value<'t>]>),
    Record(&'t str, Rc<[RefCell<Value<'t>>]>),
    List(Rc<Collection<'t>>),
    Map(Rc<Collection<'t>>),
    Function(Rc<Closure<'t>>),
}

pub(super) struct Closure<'t> {
    pub parameters: Vec<&'t str>,
    pub body: &'t Block,
    pub scope: Scope<'t>,
}

/// A list's or a map's item. A loop knows it by its address, wherever it moves to.
pub(super) struct Entry<'t> {
    /// In a list this is `None`.
    pub key: Value<'t>,
    pub value: RefCell<Value<'t>>,
}

impl<'t> Entry<'t> {
    pub fn new(key: Value<'t>, value: Value<'t>) -> Rc<Self> {
        Rc::new(Self { key, value: value.into() })
    }

    pub fn get(&self) -> Value<'t> {
        self.value.borrow().clone()
    }
}

#[derive(Default)]
pub(super) struct Collection<'t> {
    pub entries: RefCell<Vec<Rc<Entry<'t>>>>,
    pub open_loops: Cell<usize>,
    /// How many of its methods are calling a function.
    pub open_callbacks: Cell<usize>,
}

impl<'t> Collection<'t> {
    pub fn len(&self) -> usize {
        self.entries.borrow().len()
    }

    pub fn values(&self) -> Vec<Value<'t>> {
        self.entries.borrow().iter().map(|entry| entry.get()).collect()
    }

    pub fn entry(&self, key: &Value<'t>) -> Option<Rc<Entry<'t>>> {
        self.entries.borrow().iter().find(|entry| entry.key == *key).cloned()
    }

    pub fn put(&self, key: Value<'t>, value: Value<'t>) {
        match self.entry(&key) {
            Some(entry) => *entry.value.borrow_mut() = value,
            None => self.entries.borrow_mut().push(Entry::new(key, value)),
        }
    }
}

/// The variables in sight, innermost first.
#[derive(Clone, Default)]
pub(super) struct Scope<'t>(Option<Rc<(&'t str, RefCell<Value<'t>>, Scope<'t>)>>);

impl<'t> Scope<'t> {
    pub fn declare(&mut self, name: &'t str, value: Value<'t>) {
        self.0 = Some(Rc::new((name, value.into(), self.clone())));
    }

    pub fn with(&self, variables: impl IntoIterator<Item = (&'t str, Value<'t>)>) -> Self {
        let mut scope = self.clone();
        variables.into_iter().for_each(|(name, value)| scope.declare(name, value));
        scope
    }

    pub fn variable(&self, wanted: &str) -> &RefCell<Value<'t>> {
        let (name, value, outer) = &**self.0.as_ref().expect("the variable is declared");
        if *name == wanted { value } else { outer.variable(wanted) }
    }
}

impl<'t> Value<'t> {
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let entries = RefCell::new(items.into_iter().map(|item| Entry::new(Self::None, item)).collect());
        Self::List(Rc::new(Collection { entries, ..Collection::default() }))
    }

    pub fn map(pairs: impl IntoIterator<Item = (Self, Self)>) -> Self {
        let map = Collection::default();
        pairs.into_iter().for_each(|(key, value)| map.put(key, value));
        Self::Map(map.into())
    }

    pub fn string(text: impl Into<Rc<str>>) -> Self {
        Self::String(text.into())
    }

    pub fn count(count: usize) -> Self {
        Self::Int(count as i64)
    }

    pub fn int(&self) -> i64 {
        let &Self::Int(int) = self else { panic!("{} is no int", self.shown()) };
        int
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::Bool(true))
    }

    pub fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    /// As `print` writes it.
    pub fn shown(&self) -> String {
        if let Self::String(text) = self { text.to_string() } else { self.quoted() }
    }

    fn quoted(&self) -> String {
        fn joined(pieces: impl Iterator<Item = String>) -> String {
            pieces.collect::<Vec<_>>().join(", ")
        }
        match self {
            Self::Int(int) => int.to_string(),
            Self::Float(float) if float.fract() == 0.0 => format!("{float}.0"),
            Self::Float(float) => float.to_string(),
            Self::Bool(bool) => bool.to_string(),
            Self::String(text) => format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")),
            Self::None => "none".into(),
            Self::Tuple(parts) => format!("({})", joined(parts.iter().map(Self::quoted))),
            Self::Case(case, carried) if carried.is_empty() => format!("C{case}"),
            Self::Case(case, carried) => format!("C{case}({})", joined(carried.iter().map(Self::quoted))),
            Self::Record(name, fields) => {
                let fields = fields
                    .iter()
                    .zip(0..)
                    .map(|(field, place)| format!("f{place}: {}", field.borrow().quoted()));
                format!("{name}({})", joined(fields))
            }
            Self::List(list) => format!("[{}]", joined(list.values().iter().map(Self::quoted))),
            Self::Map(map) if map.len() == 0 => "[:]".into(),
            Self::Map(map) => {
                let pair =
                    |entry: &Rc<Entry<'_>>| format!("{}: {}", entry.key.quoted(), entry.get().quoted());
                format!("[{}]", joined(map.entries.borrow().iter().map(pair)))
            }
            Self::Function(_) => "fn".into(),
        }
    }

    pub fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(one), Self::Int(other)) => one.partial_cmp(other),
            (Self::Float(one), Self::Float(other)) => one.partial_cmp(other),
            (Self::String(one), Self::String(other)) => one.chars().partial_cmp(other.chars()),
            _ => panic!("{} and {} have no order", self.shown(), other.shown()),
        }
    }
}

/// Yeast's `==`.
impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::None, _) | (_, Self::None) => self.is_none() && other.is_none(),
            (Self::Bool(one), Self::Bool(other)) => one == other,
            (Self::Tuple(one), Self::Tuple(other)) => one[..] == other[..],
            (Self::Case(a, one), Self::Case(b, other)) => a == b && one[..] == other[..],
            (Self::Record(_, one), Self::Record(_, other)) => Rc::ptr_eq(one, other),
            _ => self.order(other) == Some(Ordering::Equal),
        }
    }
}
