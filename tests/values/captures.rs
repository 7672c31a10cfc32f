//! Fields of Rust variables in a query.

use logic_runtime::lists::member;
use logic_runtime::prelude::*;

use crate::case;

/// Itself no term.
struct Request {
    user: String,
    span: (u8, (u8, u8)),
    r#in: Vec<String>,
}

logic! {
    rel admin(name: String);
    admin("ann");
}

fn request() -> Request {
    Request { user: "ann".into(), span: (1, (2, 4)), r#in: vec!["ann".into()] }
}

impl Request {
    fn is_known(&self) -> Dfs<()> {
        query!(|| admin(self.user), self.user in self.r#in)
    }
}

#[test]
fn a_field_is_captured_even_behind_a_reference() {
    assert_eq!(request().is_known().holds(), Ok(true));
    case!(let r = &request(); |n| admin(r.user), n in r.span.1.0..r.span.1.1, n != r.span.0 + 1).gives([3]);
    case!(let r = &request(); || not admin(r.user)).fails();
}

#[test]
fn a_block_that_only_copies_a_field_may_borrow() {
    case!(let r = &request(); || admin({ r.user.clone() }), { r.span.0 } == 1).holds();
    case!(let name = &*String::from("ann"); || admin({ name.to_owned() })).holds();
    #[repr(C, packed)]
    struct Header(u8, u32);
    case!(let header = Header(1, 2); |n| n == { header.1 }, { header.0 } == 1).gives([2]);
    // These are still blocks.
    case!(let r = (1..3,); |n| n in { r.0.clone() }).gives([1, 2]);
    case!(|n| _pair == (1, 2), n == { _pair.1 }).gives([2]);
}

#[test]
fn a_macro_can_pass_on_a_variable_or_a_field() {
    macro_rules! is_admin {
        ($request:expr, $name:expr) => {
            query!(|| admin($request.user), admin($name)).dfs().holds()
        };
    }
    let r = request();
    assert_eq!(is_admin!(r, r.user), Ok(true));
}

#[test]
fn a_proof_has_the_fields_value() {
    let r = request();
    let ((), proof) = explain!(|| not member(r.span.1.0, [r.span.0, 3])).dfs().first().unwrap().unwrap();
    assert_eq!(proof.goal(), "not member(2, [1, 3])");
}
