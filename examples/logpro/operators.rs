//! The infix operators. All group to the right, and a higher priority binds more tightly.

use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Operators(BTreeMap<String, u8>);

impl Operators {
    /// Those of lists and of the built-in comparisons.
    pub fn standard() -> Self {
        [(":", 6), ("<", 3), ("<=", 3), (">", 3), (">=", 3)]
            .into_iter()
            .map(|(name, it)| (name.to_owned(), it))
            .collect()
    }

    pub fn priority(&self, name: &str) -> Option<u8> {
        self.0.get(name).copied()
    }

    /// Returns the priority that it had.
    pub fn declare(&mut self, name: &str, priority: u8) -> Option<u8> {
        self.0.insert(name.to_owned(), priority)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, u8)> {
        self.0.iter().map(|(name, &priority)| (name.as_str(), priority))
    }
}

impl FromIterator<(String, u8)> for Operators {
    fn from_iter<I: IntoIterator<Item = (String, u8)>>(operators: I) -> Self {
        Self(operators.into_iter().collect())
    }
}
