//! What the text of a source file shows of a name. It is not parsed, since bindings can stand inside macros.

use std::collections::BTreeSet;
use std::path::PathBuf;

use proc_macro2::Ident;

pub struct Source {
    pub path: PathBuf,
    /// Words and marks, without comments and strings.
    tokens: Vec<String>,
    bindings: Vec<Binding>,
}

/// A stretch of tokens that may be a pattern, and the one that gives its type and value.
struct Binding {
    pattern: std::ops::Range<usize>,
    whole: std::ops::Range<usize>,
    kind: Kind,
}

#[derive(PartialEq)]
enum Kind {
    Let,
    Parameter,
    /// Of a closure, a loop or a `match`.
    Other,
}

/// No more tokens of one are read, so a file is read in linear time.
const MAX_STATEMENT: usize = 2000;

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the token, comment or literal at the start of `text`, and whether it is a token.
fn first_piece(text: &str) -> (usize, bool) {
    let through = |start: usize, end: &str| text[start..].find(end).map_or(text.len(), |at| start + at + end.len());
    let after_r = text.strip_prefix('r').or_else(|| text.strip_prefix("br")).unwrap_or("");
    let hashes = after_r.len() - after_r.trim_start_matches('#').len();
    let mut chars = text.char_indices();
    match chars.next().map_or(' ', |(_, c)| c) {
        // The examples in a doc comment are code.
        '/' if text.starts_with("///") || text.starts_with("//!") => (3, false),
        '/' if text.starts_with("//") => (through(0, "\n"), false),
        '/' if text.starts_with("/*") => (through(2, "*/"), false),
        _ if after_r[hashes..].starts_with('"') => {
            (through(text.len() - after_r.len() + hashes + 1, &format!("\"{}", "#".repeat(hashes))), false)
        }
        '"' => {
            let mut is_escaped = false;
            let is_end = |&(_, c): &(usize, char)| {
                let escapes = c == '\\' && !is_escaped;
                !std::mem::replace(&mut is_escaped, escapes) && c == '"'
            };
            (chars.find(is_end).map_or(text.len(), |(at, _)| at + 1), false)
        }
        '\'' if text.starts_with("'\\") && text.is_char_boundary(3) => (through(3, "'"), false),
        '\'' if chars.nth(1).is_some_and(|(_, c)| c == '\'') => (chars.offset(), false),
        c if is_word(c) => (text.find(|c| !is_word(c)).unwrap_or(text.len()), true),
        _ if ["=>", "::", "->", "=="].iter().any(|mark| text.starts_with(mark)) => (2, true),
        c => (c.len_utf8(), !c.is_whitespace()),
    }
}

impl Source {
    pub fn path_of(name: &Ident) -> Option<PathBuf> {
        proc_macro::is_available().then(|| name.span().unwrap().local_file())?
    }

    pub fn read(path: PathBuf) -> Option<Self> {
        let text = std::fs::read_to_string(&path).ok()?;
        Some(Self::of(path, &text))
    }

    /// The part of a file that comes before `name`.
    pub fn before(name: &Ident) -> Option<Self> {
        let path = Self::path_of(name)?;
        let (text, span) = (std::fs::read_to_string(&path).ok()?, name.span().unwrap());
        let mut lines = text.split_inclusive('\n');
        let mut start = String::from_iter(lines.by_ref().take(span.line().saturating_sub(1)));
        start.extend(lines.next()?.chars().take(span.column().saturating_sub(1)));
        Some(Self::of(path, &start))
    }

    pub fn of(path: PathBuf, mut text: &str) -> Self {
        let mut tokens = Vec::new();
        while !text.is_empty() {
            let (length, is_token) = first_piece(text);
            tokens.extend(is_token.then(|| text[..length].to_owned()));
            text = &text[length..];
        }
        let mut source = Self { path, tokens, bindings: Vec::new() };
        source.bindings = (0..source.tokens.len()).flat_map(|at| source.bindings_at(at)).collect();
        source
    }

    /// The first of `places` with one of the marks `ends` outside brackets, or with a bracket that it leaves.
    fn find(&self, places: impl Iterator<Item = usize>, [inward, outward]: [&str; 2], ends: &[&str]) -> Option<usize> {
        let mut depth = 0;
        places.take(MAX_STATEMENT).find(|&at| {
            let token = self.tokens[at].as_str();
            let is_end = depth == 0 && ends.contains(&token);
            depth += i32::from(inward.contains(token)) - i32::from(outward.contains(token));
            is_end || depth < 0
        })
    }

    fn until(&self, start: usize, ends: &[&str]) -> std::ops::Range<usize> {
        let end = self.find(start..self.tokens.len(), ["([{", ")]}"], ends);
        start..end.unwrap_or(self.tokens.len().min(start + MAX_STATEMENT))
    }

    fn bindings_at(&self, at: usize) -> Vec<Binding> {
        let other =
            |pattern: std::ops::Range<usize>| vec![Binding { whole: pattern.clone(), pattern, kind: Kind::Other }];
        let before = at.checked_sub(1).map_or("", |before| &self.tokens[before]);
        match self.tokens[at].as_str() {
            "let" => vec![Binding {
                pattern: self.until(at, &["=", ";", ":"]),
                whole: self.until(at, &[";"]),
                kind: Kind::Let,
            }],
            "for" => other(self.until(at, &["in", ";"])),
            // After an operand it is an operator, or the end of the parameters.
            "|" if before == "move" || before == "return" || !before.ends_with(|c| is_word(c) || ")]|".contains(c)) => {
                let parameters = self.until(at + 1, &["|", ";"]);
                let is_closed = self.tokens.get(parameters.end).is_some_and(|end| end == "|");
                if is_closed { other(parameters) } else { Vec::new() }
            }
            "=>" => other(self.find((0..at).rev(), [")]}", "([{"], &[",", "=>"]).unwrap_or(0)..at),
            "fn" => self.parameters(self.until(at, &["(", ";"]).end + 1),
            _ => Vec::new(),
        }
    }

    fn parameters(&self, mut start: usize) -> Vec<Binding> {
        let (end, mut parameters) = (self.until(start.min(self.tokens.len()), &[]).end, Vec::new());
        while start < end {
            let (pattern, whole) = (self.until(start, &[":", ","]), self.until(start, &[","]));
            start = whole.end + 1;
            parameters.push(Binding { pattern, whole, kind: Kind::Parameter });
        }
        parameters
    }

    fn next(&self, at: usize) -> &str {
        self.tokens.get(at + 1).map_or("", String::as_str)
    }

    fn mentions(&self, range: std::ops::Range<usize>, name: &str) -> impl Iterator<Item = usize> {
        range.filter(move |&at| self.tokens[at] == name)
    }

    /// In a pattern, a capitalised name is taken for a constant unless it is all of a `let`.
    fn bindings_of(&self, name: &str) -> impl Iterator<Item = &Binding> {
        let is_capital = name.starts_with(char::is_uppercase);
        let is_bound = move |at: usize| match self.next(at) {
            "(" | "{" | "::" | "!" | "." => false,
            _ => !is_capital || at > 0 && ["let", "mut"].contains(&self.tokens[at - 1].as_str()),
        };
        self.bindings.iter().filter(move |binding| self.mentions(binding.pattern.clone(), name).any(is_bound))
    }

    /// Whether some variable may have this name.
    pub fn binds(&self, name: &str) -> bool {
        self.bindings_of(name).next().is_some()
    }

    /// Whether a plain `let` or parameter of this name is sure to be in scope where the text ends.
    pub fn has_local(&self, name: &str) -> bool {
        let is_unclosed = |start: usize| {
            let depths = self.tokens[start.min(self.tokens.len())..].iter().scan(0, |depth, token| {
                *depth += i32::from(token == "{") - i32::from(token == "}");
                Some((*depth, token))
            });
            depths.into_iter().all(|(depth, token)| depth >= 0 && token != "mod")
        };
        self.bindings_of(name).any(|Binding { pattern, whole, kind }| {
            let mut words = self.tokens[pattern.clone()].iter().filter(|word| !["let", "mut"].contains(&word.as_str()));
            let scope = match kind {
                Kind::Let => self.tokens.get(whole.end).filter(|end| *end == ";").map(|_| whole.end),
                Kind::Parameter => {
                    let end = (whole.end..self.tokens.len()).find(|&at| ["{", ";"].contains(&self.tokens[at].as_str()));
                    end.filter(|&at| self.tokens[at] == "{").map(|at| at + 1)
                }
                Kind::Other => None,
            };
            words.next().is_some_and(|word| word == name) && words.next().is_none() && scope.is_some_and(is_unclosed)
        })
    }

    /// Whether a function or an import has it.
    pub fn declares(&self, name: &str) -> bool {
        let all = 0..self.tokens.len();
        self.mentions(all.clone(), "fn").any(|at| self.next(at) == name && !self.is_method(at))
            || self
                .mentions(all, "use")
                .any(|at| self.mentions(self.until(at, &[";"]), name).any(|at| self.next(at) != "::"))
    }

    fn is_method(&self, at: usize) -> bool {
        let first = self.parameters(self.until(at, &["(", ";"]).end + 1).into_iter().next();
        first.is_some_and(|first| self.mentions(first.pattern, "self").next().is_some())
    }

    pub fn only_calls(&self, name: &str) -> bool {
        let mut mentions = self.mentions(0..self.tokens.len(), name).peekable();
        mentions.peek().is_some() && mentions.all(|at| ["(", "::"].contains(&self.next(at)))
    }

    /// Whether each such variable looks like an `Arc` or a copy that was made to be moved.
    pub fn makes_handle(&self, name: &str) -> bool {
        self.bindings_of(name)
            .all(|it| self.tokens[it.whole.clone()].iter().any(|token| token == "Arc" || token == "clone"))
    }

    /// False if each such variable is a parameter, or made once from others of which that is true, and from no closure.
    pub fn may_hold_closure(&self, name: &str) -> bool {
        let (mut pending, mut seen) = (vec![name], BTreeSet::from([name]));
        while let Some(name) = pending.pop() {
            for binding in self.bindings_of(name).filter(|binding| binding.kind != Kind::Parameter) {
                let tokens = &self.tokens[binding.whole.clone()];
                let has = |mark: &str| tokens.iter().any(|token| token == mark);
                if binding.kind == Kind::Other || !has("=") || ["|", "async", "mut"].into_iter().any(has) {
                    return true;
                }
                let value = &self.tokens[binding.pattern.end..binding.whole.end];
                let is_name = |token: &&str| token.starts_with(|c: char| c.is_alphabetic() || c == '_');
                pending.extend(value.iter().map(String::as_str).filter(is_name).filter(|&name| seen.insert(name)));
            }
        }
        false
    }
}
