//! The text that Rust blocks read and make, whether it is lent to them or copied.

use logic_runtime::ErrorKind;
use logic_runtime::prelude::*;

use crate::case;

#[derive(Logic)]
struct Stack(Vec<u8>);

impl Stack {
    fn len(self) -> usize {
        self.0.len()
    }
}

logic! {
    rel joined(left: String, right: String, both: String);
    joined(left, right, { format!("{left}{}", right) });

    rel trimmed(text: String, short: String);
    trimmed(text, { text.trim().to_owned() });

    rel grown(text: String, longer: String);
    grown(text, { text.push('!'); text });

    rel parsed(text: String, number: u8);
    parsed(text, { text.parse::<u8>()? });

    rel height(stack: Stack, height: usize);
    height(stack, { stack.len() });

    rel untyped(text, both);
    untyped(text, both) :- joined(text, text, both);

    rel literal(text: String, length: usize);
    literal("a\0", 2);
    literal("12345678", 8);
    literal("12345678a", 9);
    literal("12345678abcdefgh", 16);
    literal("12345678abcdefgh1", 17);
    literal("12345678abcdefgh12345678", 24);
    literal("12345678abcdEfgh12345678", 24);
    literal("12345678abcdefgh12345678a", 25);
}

#[test]
fn lent_text_is_the_text_of_the_term() {
    // Those of one length differ only in the middle, so that they compete for one place.
    let texts: Vec<String> = (0..40)
        .chain([127, 128, 129])
        .flat_map(|n| ["", "a", "b", "é", "\0"].map(|middle| format!("{0}{middle}{0}", "x".repeat(n))))
        .collect();
    for pair in texts.windows(2) {
        let (a, b) = (&pair[0], &pair[1]);
        let both = query!(|x, y, z| joined(a, b, x), joined(b, b, y), joined(b, a, z)).dfs().to_vec();
        assert_eq!(both.unwrap(), [(format!("{a}{b}"), format!("{b}{b}"), format!("{b}{a}"))]);
    }
}

#[test]
fn a_block_may_borrow_change_or_move_what_it_reads() {
    case!(|a, b| trimmed("  some padded text ", a), trimmed(a, b))
        .gives([r#"("some padded text", "some padded text")"#]);
    case!(|a, b| grown("text", a), grown("text", b)).gives([r#"("text!", "text!")"#]);
    case!(|n| height(Stack([1, 2]), n)).gives([2]);
    case!(|n| parsed(_text, n), _text == "12").gives([12]);
    case!(|n| parsed("twelve", n)).ends_with(ErrorKind::Host, "invalid digit");
    case!(|| untyped('a, _)).ends_with(ErrorKind::Type, "expected `String`, found `'a`");
}

#[test]
fn a_literal_equals_only_the_text_that_it_spells() {
    case!(|n| literal(_text, n), { _text.len() == n }, joined(_text, "", _copy), literal(_copy, n))
        .gives([2, 8, 9, 16, 17, 24, 24, 25]);
}
