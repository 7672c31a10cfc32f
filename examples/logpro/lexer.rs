//! Splitting text into tokens. Each is read on demand, since a declaration changes how later symbols are split.

use crate::operators::Operators;

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    Variable(&'a str),
    Name(&'a str),
    /// A run of characters such as `+` and `=`.
    Symbols(&'a str),
    Digits(&'a str),
    Text(String),
    /// The word after `#`.
    Directive(&'a str),
    /// `:-`.
    If,
    /// One of `(),.?!`.
    Mark(char),
    End,
}

#[derive(Debug)]
pub struct SyntaxError {
    /// In bytes.
    pub offset: usize,
    pub message: String,
    /// More text could mend it.
    pub is_unfinished: bool,
}

impl SyntaxError {
    pub fn new(offset: usize, message: impl Into<String>) -> Self {
        Self { offset, message: message.into(), is_unfinished: false }
    }
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    pub offset: usize,
}

pub fn is_symbolic(c: char) -> bool {
    "+-*/\\<>=:;&|^~@$%".contains(c)
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn prefix(text: &str, accepts: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !accepts(c)).unwrap_or(text.len())]
}

/// A comment may follow symbols at once.
fn symbols(text: &str) -> &str {
    let run = prefix(text, is_symbolic);
    run.split("/*").next().unwrap_or(run)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, offset: usize) -> Self {
        Self { text, offset }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn rest_of_line(&self) -> &'a str {
        prefix(self.rest(), |c| c != '\n')
    }

    fn take(&mut self, part: &'a str) -> &'a str {
        self.offset += part.len();
        part
    }

    /// Passes over white space and comments. `--` begins one unless it is part of an operator, such as `-->`.
    pub fn skip_blanks(&mut self) -> Result<(), SyntaxError> {
        loop {
            self.take(prefix(self.rest(), |c| c.is_whitespace() || c == '\u{feff}'));
            let (start, run) = (self.offset, symbols(self.rest()));
            if run.len() >= 2 && run.chars().all(|c| c == '-') {
                self.take(self.rest_of_line());
            } else if let Some(comment) = self.rest().strip_prefix("/*") {
                let Some(length) = comment.find("*/") else {
                    self.offset = self.text.len();
                    return Err(SyntaxError {
                        is_unfinished: true,
                        ..SyntaxError::new(start, "this comment has no `*/`")
                    });
                };
                self.offset += length + 4;
            } else {
                return Ok(());
            }
        }
    }

    /// The next token, and where it begins. It moves on even at an error.
    pub fn token(&mut self, operators: &Operators) -> Result<(usize, Token<'a>), SyntaxError> {
        self.skip_blanks()?;
        let (start, rest) = (self.offset, self.rest());
        let Some(first) = rest.chars().next() else { return Ok((start, Token::End)) };
        let token = match first {
            '0'..='9' => Token::Digits(self.take(prefix(rest, |c| c.is_ascii_digit()))),
            _ if first.is_uppercase() || first == '_' => Token::Variable(self.take(prefix(rest, is_in_word))),
            _ if first.is_alphabetic() => Token::Name(self.take(prefix(rest, is_in_word))),
            _ if is_symbolic(first) => self.symbols(operators),
            _ => {
                self.offset += first.len_utf8();
                match first {
                    '(' | ')' | ',' | '.' | '?' | '!' => Token::Mark(first),
                    '#' => Token::Directive(self.take(prefix(self.rest(), char::is_alphanumeric))),
                    '"' => Token::Text(self.string(start)?),
                    _ => return Err(SyntaxError::new(start, format!("{first:?} is no part of the notation"))),
                }
            }
        };
        Ok((start, token))
    }

    /// A run is one token, unless it is an operator and a minus sign, as in `X=-1`.
    fn symbols(&mut self, operators: &Operators) -> Token<'a> {
        let run = symbols(self.rest());
        let has_number = self.rest()[run.len()..].starts_with(|c: char| c.is_ascii_digit());
        let before_sign = run.strip_suffix('-').filter(|it| has_number && operators.priority(it).is_some());
        match self.take(before_sign.filter(|_| operators.priority(run).is_none()).unwrap_or(run)) {
            ":-" => Token::If,
            name => Token::Symbols(name),
        }
    }

    fn string(&mut self, start: usize) -> Result<String, SyntaxError> {
        let (mut text, mut chars) = (String::new(), self.rest_of_line().char_indices());
        while let Some((at, c)) = chars.next() {
            match c {
                '"' => {
                    self.offset += at + 1;
                    return Ok(text);
                }
                '\\' => match chars.next() {
                    Some((_, 'n')) => text.push('\n'),
                    Some((_, 't')) => text.push('\t'),
                    Some((_, escaped @ ('"' | '\\'))) => text.push(escaped),
                    other => text.extend([c].into_iter().chain(other.map(|(_, c)| c))),
                },
                _ => text.push(c),
            }
        }
        Err(SyntaxError::new(start, "this string has no closing `\"` on its line"))
    }
}
