//! The macros. Each forwards `$crate`, so that the dependency can be renamed.

/// Declares relations, functions and grammars.
#[macro_export]
macro_rules! logic {
    ($($items:tt)*) => { $crate::__private::logic! { $crate $($items)* } };
}

/// Asks a question.
#[macro_export]
macro_rules! query {
    ($($query:tt)*) => { $crate::__private::query!($crate $($query)*) };
}

/// As [`query!`], with a [`Proof`](crate::Proof) beside each answer.
#[macro_export]
macro_rules! explain {
    ($($query:tt)*) => { $crate::__private::explain!($crate $($query)*) };
}
