//! The named values that a level editor attaches to a map, an object or a tile.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Property {
    /// Also a bool, a colour, a sprite or an object.
    #[serde(rename = "w")]
    Whole(i64),
    #[serde(rename = "f")]
    Float(f64),
    #[serde(rename = "t")]
    Text(String),
}

impl Property {
    /// A float is rounded down. `None` is text that spells no number.
    pub fn whole(&self) -> Option<i64> {
        match self {
            Self::Whole(whole) => Some(*whole),
            _ => self.float().map(|float| float.floor() as i64),
        }
    }

    /// `None` is text that spells no number.
    pub fn float(&self) -> Option<f64> {
        match self {
            Self::Whole(whole) => Some(*whole as f64),
            Self::Float(float) => Some(*float),
            // Text is the type that a new property has in Tiled, so numbers are often left in it.
            Self::Text(text) if text.len() <= 24 => text.parse().ok().filter(|float: &f64| float.is_finite()),
            Self::Text(_) => None,
        }
    }

    /// Whether it is neither 0, false nor empty.
    pub fn is_set(&self) -> bool {
        match self {
            Self::Text(text) => !matches!(text.as_str(), "" | "0" | "false"),
            number => number.float() != Some(0.0),
        }
    }
}

/// Values in the order of their names.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct ByName<T>(Vec<(String, T)>);

pub(crate) type Properties = ByName<Property>;

impl<T> ByName<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        let place = self.0.binary_search_by(|(known, _)| known.as_str().cmp(name)).ok()?;
        Some(&self.0[place].1)
    }

    pub(super) fn values(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(_, value)| value)
    }
}

impl Properties {
    /// NaN is left out because its bits differ from one platform to the next.
    pub(super) fn is_valid(&self) -> bool {
        self.values().all(|value| !matches!(value, Property::Float(float) if !float.is_finite()))
    }
}

impl<T> Default for ByName<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// Of two values with one name, the later is kept.
impl<T> FromIterator<(String, T)> for ByName<T> {
    fn from_iter<I: IntoIterator<Item = (String, T)>>(values: I) -> Self {
        Self(std::collections::BTreeMap::from_iter(values).into_iter().collect())
    }
}
