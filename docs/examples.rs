//! Runs the Rust examples of the manual as doctests. `tests/errors_page.rs` checks `errors.md`.
#![cfg(doctest)]

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => { $(#[doc = include_str!($path)] mod $name {})* };
}

pages! {
    readme: "../README.md",
    crate_readme: "../logic-runtime/README.md",
    tutorial: "tutorial.md",
    language: "language.md",
    forms: "forms.md",
    why: "why.md",
    tables: "tables.md",
    domains: "domains.md",
    modes: "modes.md",
    strategies: "strategies.md",
    from_prolog: "from-prolog.md",
    limits: "limits.md",
    values: "values.md",
}

#[cfg(feature = "integrations")]
pages! {
    services: "services.md",
}
