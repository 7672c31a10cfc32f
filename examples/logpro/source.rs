//! Text that is being read, and errors shown at their place in it.

use std::path::{Path, PathBuf};

use crate::lexer::SyntaxError;
use crate::printer::harmless;

/// How many characters of a long line are shown on each side of an error.
const CONTEXT: usize = 80;

#[derive(Default)]
pub struct Source {
    pub text: String,
    /// `None` for what is typed.
    pub file: Option<PathBuf>,
    /// How many lines were typed before this text.
    pub lines_before: usize,
}

impl Source {
    /// Reads UTF-8, or UTF-16 with its byte-order mark. Any kind of line end becomes `\n`.
    pub fn read(path: &Path) -> Result<Self, String> {
        let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
        let wide = |rest: &[u8], unit: fn([u8; 2]) -> u16| match rest.as_chunks() {
            (pairs, []) => String::from_utf16(&Vec::from_iter(pairs.iter().map(|&pair| unit(pair)))).ok(),
            _ => None,
        };
        let text = match &bytes[..] {
            [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes).ok_or("it is not valid UTF-16")?,
            [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes).ok_or("it is not valid UTF-16")?,
            _ => String::from_utf8(bytes).map_err(|error| {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                format!(
                    "line {} is not UTF-8; save the file in that encoding",
                    valid.split(|&byte| byte == b'\n').count()
                )
            })?,
        };
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Ok(Self { text, file: Some(path.to_owned()), lines_before: 0 })
    }

    /// The place, the message, and the line with a mark under the place.
    pub fn describe(&self, error: &SyntaxError) -> String {
        let (before, after) = self.text.split_at(error.offset);
        let line = self.lines_before + before.split('\n').count();
        let start = before.rsplit('\n').next().unwrap_or_default();
        let column = start.chars().count() + 1;
        let start = String::from_iter(start.chars().skip(column.saturating_sub(CONTEXT)));
        let end = String::from_iter(after.chars().take_while(|&c| c != '\n').take(CONTEXT));
        let indent = String::from_iter(start.chars().map(|c| if c == '\t' { c } else { ' ' }));
        let file = self.file.as_ref().map_or_else(String::new, |file| format!("{}, ", file.display()));
        harmless(&format!("error: {file}line {line}, column {column}: {}\n| {start}{end}\n| {indent}^", error.message))
    }
}
