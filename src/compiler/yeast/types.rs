//! Types, and what a program's records and enums are made of.

use std::collections::HashSet;
use std::rc::Rc;

/// How many parts a type may have. Tuples of tuples would otherwise double it with each line.
pub(super) const MAX_TYPE_SIZE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct RecordId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct EnumId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Int,
    Float,
    Bool,
    Color,
    String,
    List(Rc<Type>),
    Map(Rc<Type>, Rc<Type>),
    Tuple(Rc<[Type]>),
    /// It never holds another optional.
    Optional(Rc<Type>),
    Function(Rc<Signature>),
    Record(RecordId),
    Enum(EnumId),

    /// Of a statement, or a call without a result.
    Nothing,
    /// Of what never comes to its end, such as `return`.
    Never,
    /// What `[]` holds or `none` lacks, until its place tells.
    Open,
    /// Of a mistake that has been reported. It suits every use, so no other error follows.
    Broken,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub parameters: Vec<Type>,
    pub result: Type,
}

impl Type {
    pub fn list(item: Self) -> Self {
        Self::List(item.into())
    }

    pub fn function(parameters: Vec<Self>, result: Self) -> Self {
        Self::Function(Signature { parameters, result }.into())
    }

    pub fn optional(self) -> Self {
        match self {
            Self::Optional(_) | Self::Broken => self,
            _ => Self::Optional(self.into()),
        }
    }

    /// Without its `?`.
    pub fn present(&self) -> &Self {
        if let Self::Optional(inner) = self { inner } else { self }
    }

    /// Whether working it out leaves a value.
    pub fn is_value(&self) -> bool {
        !matches!(self, Self::Nothing | Self::Never)
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int | Self::Float)
    }

    /// The types that it is written with.
    fn parts(&self) -> Vec<&Self> {
        match self {
            Self::List(inner) | Self::Optional(inner) => vec![inner],
            Self::Map(key, value) => vec![key, value],
            Self::Tuple(parts) => parts.iter().collect(),
            Self::Function(signature) => signature.parameters.iter().chain([&signature.result]).collect(),
            _ => Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().into_iter().map(Self::size).sum::<usize>()
    }

    pub fn mentions(&self, wanted: &Self) -> bool {
        self == wanted || self.parts().into_iter().any(|part| part.mentions(wanted))
    }

    pub fn mentions_function(&self) -> bool {
        matches!(self, Self::Function(_)) || self.parts().into_iter().any(Self::mentions_function)
    }

    pub fn is_broken(&self) -> bool {
        self.mentions(&Self::Broken)
    }

    /// The one type that literals of both can become, as in a list or the branches of an `if`.
    pub fn join(&self, other: &Self) -> Option<Self> {
        Some(match (self, other) {
            _ if self == other => self.clone(),
            (Self::Broken, _) | (_, Self::Broken) => Self::Broken,
            (Self::Never | Self::Open, known) | (known, Self::Never | Self::Open) => known.clone(),
            (Self::Int, Self::Float) | (Self::Float, Self::Int) => Self::Float,
            (Self::Optional(_), _) | (_, Self::Optional(_)) => {
                self.present().join(other.present())?.optional()
            }
            (Self::List(a), Self::List(b)) => Self::list(a.join(b)?),
            (Self::Map(a, x), Self::Map(b, y)) => Self::Map(a.join(b)?.into(), x.join(y)?.into()),
            (Self::Tuple(a), Self::Tuple(b)) if a.len() == b.len() => {
                Self::Tuple(a.iter().zip(b.iter()).map(|(a, b)| a.join(b)).collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }
}

#[derive(Default)]
pub(super) struct Definitions {
    pub records: Vec<RecordDefinition>,
    pub enums: Vec<EnumDefinition>,
}

pub(super) struct RecordDefinition {
    pub name: Rc<str>,
    /// They are filled in once every default has been checked, since a default may give a field its type.
    pub fields: Vec<(Rc<str>, Type)>,
}

pub(super) struct EnumDefinition {
    pub name: Rc<str>,
    /// Each with the types that it carries.
    pub cases: Vec<(Rc<str>, Vec<Type>)>,
    /// Whether no case carries anything, so that a value is its case's number and no tuple.
    pub is_plain: bool,
}

/// What a search through a type found, and how long it took.
pub(super) struct Search {
    pub found: Option<Type>,
    pub steps: usize,
}

impl Definitions {
    /// As a program writes it.
    pub fn spell(&self, ty: &Type) -> String {
        let list = |types: &[Type]| types.iter().map(|ty| self.spell(ty)).collect::<Vec<_>>().join(", ");
        match ty {
            Type::Int => "int".into(),
            Type::Float => "float".into(),
            Type::Bool => "bool".into(),
            Type::Color => "color".into(),
            Type::String => "string".into(),
            Type::List(item) => format!("[{}]", self.spell(item)),
            Type::Map(key, value) => format!("[{}: {}]", self.spell(key), self.spell(value)),
            Type::Tuple(parts) => format!("({})", list(parts)),
            Type::Optional(inner) if matches!(**inner, Type::Function(_)) => {
                format!("({})?", self.spell(inner))
            }
            Type::Optional(inner) => format!("{}?", self.spell(inner)),
            Type::Function(signature) if signature.result.is_value() => {
                format!("fn({}) -> {}", list(&signature.parameters), self.spell(&signature.result))
            }
            Type::Function(signature) => format!("fn({})", list(&signature.parameters)),
            Type::Record(id) => self.records[id.0].name.to_string(),
            Type::Enum(id) => self.enums[id.0].name.to_string(),
            Type::Nothing | Type::Never | Type::Open | Type::Broken => "…".into(),
        }
    }

    /// As a message names a value of it: "an `int`".
    pub fn describe(&self, ty: &Type) -> String {
        match ty {
            Type::Nothing | Type::Never => "nothing".into(),
            Type::Optional(inner) if **inner == Type::Open => "`none`".into(),
            _ => {
                let spelt = self.spell(ty);
                let article = if spelt.starts_with(|first| "aeioAEIO".contains(first)) { "an" } else { "a" };
                format!("{article} `{spelt}`")
            }
        }
    }

    /// Whether a value of it may refer to the heap.
    pub fn is_reference(&self, ty: &Type) -> bool {
        match ty.present() {
            Type::Int | Type::Float | Type::Bool | Type::Color => false,
            Type::Enum(id) => !self.enums[id.0].is_plain,
            _ => true,
        }
    }

    /// A type within `ty` that `==` cannot compare. Records are compared by identity, whatever they hold.
    pub fn find_incomparable(&self, ty: &Type) -> Search {
        self.find(ty, false, |part| matches!(part, Type::List(_) | Type::Map(..) | Type::Function(_)))
    }

    /// A type within `ty` that no key may have.
    pub fn find_unhashable(&self, ty: &Type) -> Search {
        use Type::{Bool, Broken, Color, Enum, Int, Open, String, Tuple};
        self.find(ty, false, |part| {
            !matches!(part, Int | String | Bool | Color | Tuple(_) | Enum(_) | Open | Broken)
        })
    }

    pub fn find_function(&self, ty: &Type) -> Search {
        self.find(ty, true, |part| matches!(part, Type::Function(_)))
    }

    /// Searches all that a value of `ty` may hold. It keeps its own stack, since enums may form a chain of any length.
    fn find(&self, ty: &Type, enters_records: bool, is_wanted: fn(&Type) -> bool) -> Search {
        let (mut waiting, mut seen, mut steps) = (vec![ty], HashSet::new(), 0);
        while let Some(ty) = waiting.pop() {
            steps += 1;
            match ty {
                _ if is_wanted(ty) => return Search { found: Some(ty.clone()), steps },
                Type::Enum(id) if !self.enums[id.0].is_plain && seen.insert(ty) => {
                    steps += self.enums[id.0].cases.len();
                    waiting.extend(self.enums[id.0].cases.iter().flat_map(|(_, carried)| carried));
                }
                Type::Record(id) if enters_records && seen.insert(ty) => {
                    waiting.extend(self.records[id.0].fields.iter().map(|(_, field)| field));
                }
                _ => waiting.extend(ty.parts()),
            }
        }
        Search { found: None, steps }
    }
}
