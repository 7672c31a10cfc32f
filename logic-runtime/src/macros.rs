//! The macros. Each forwards `$crate`, so that the dependency can be renamed.

/// Declares relations, functions and grammars. It stands wherever an item can.
///
/// ```
/// use logic_runtime::prelude::*;
///
/// logic! {
///     /// `zs` is `xs` followed by `ys`.
///     pub rel append<T>(xs: Vec<T>, ys: Vec<T>, zs: Vec<T>);
///     append([], ys, ys);
///     append([x, ..xs], ys, [x, ..zs]) :- append(xs, ys, zs);
/// }
///
/// assert_eq!(query!(|xs| append(xs, [3], [1, 2, 3])).dfs().to_vec()?, [[1, 2]]);
/// # Ok::<(), logic_runtime::Error>(())
/// ```
///
/// # Declarations
///
/// Each name is declared once, and its clauses stand in the same block. It becomes a Rust item
/// with its visibility, doc comments and `#[cfg]`.
///
/// | Form | Declares | Its clauses |
/// |---|---|---|
/// | `rel r<T>(a: A, b: T);` | a typed relation | `r(x, y);` and `r(x, y) :- goals;` |
/// | `rel r(a, b);` | a relation over any terms | the same |
/// | `facts r(a: A);` | a relation with rows in a [`Facts`](crate::Facts) store | none; in Rust, `r(a)` is a row |
/// | `fun f(a: A) -> R;` | a function, which can run backwards | `f(x) = term;` and `f(x) = term :- goals;` |
/// | `lazy fun f(a: A) -> R;` | a function whose calls run only when needed, and once | the same |
/// | `grammar g(a: A) over Token;` | a relation with two more arguments, input and rest | `g(x) --> items;` |
///
/// | Attribute | Effect |
/// |---|---|
/// | `#[table]` | A `rel`, `fun` or `grammar` gives each answer once, and left recursion and cycles end. |
/// | `#[table(min(a))]`, `#[table(max(a))]` | For each value of the other arguments, only the answer with the least or greatest `a`. |
/// | `#[table(join(a, f))]` | The same, with all values of `a` merged by the function `f`, a lattice's join. |
/// | `#[table(shared)]`, also with the above | Completed tables stay with the store, until a `facts` relation that they read changes. |
/// | `#[allow(unstratified)]` | A table may recur through `not`, as long as no call depends on its own negation. |
/// | `#[candidate]` | A `rel` is tried when an untyped clause of its block calls an unbound variable. |
/// | `#[assumable]` | A `rel` can be extended by `assume`, and needs no clauses. |
/// | `#[det(a, b -> c)]` | A promise that the compiler proves: given ground `a` and `b`, there is exactly one answer, with `c` ground. |
/// | `#[semidet(a -> b)]`, `#[nondet(a -> b)]` | The same, with at most one answer, or any number. A declaration may have several modes. |
/// | `#[allow(left_recursion)]`, `#[allow(unreachable_clauses)]` | Silences that warning. |
///
/// # Terms
///
/// | Form | Meaning |
/// |---|---|
/// | `x`, `_x`, `_` | Variables. One that occurs once in a clause must start with `_`. |
/// | `1`, `-2`, `1.5`, `'c'`, `"s"`, `true` | Integers to 128 bits, floats, `char`, `String` and `bool`. |
/// | `[]`, `[a, b]`, `[a, ..rest]`, `(a, b)` | A `Vec`; a tuple. |
/// | `Some(x)`, `None`, `Ok(x)`, `Err(e)` | As in Rust. |
/// | `Expr::Add(a, b)`, `Rect { w, h: 2, .. }`, `Unit {}`, `Tree::<u8>::Leaf` | A type with [`#[derive(Logic)]`](derive@crate::Logic). `Box`, `Rc` and `Arc` are transparent. |
/// | `'a`, `'plus(1, x)` | A symbol; a free-form structure. Their type is [`Term`](crate::Term). |
/// | `a + b`, `-`, `*`, `/`, `%` | Checked arithmetic, in the type of the operands. |
/// | `(t: Type)` | A type annotation. |
/// | `{ rust }` | A Rust expression, which sees variables as owned values and may use `?`. |
/// | `[t for goals]` | The list of `t` for each answer of `goals`, in depth-first order. |
/// | `[t for goals].count()`, `.sum()`, `.min()`, `.max()` | As Rust's iterator methods, without building the list. |
/// | `f(a)`, `if goals { a } else { b }` | A function call; a conditional. |
/// | `r(a, ..)`, <code>\|x, y\| goal</code> | A partial application; a lambda. Their type is [`Rel`](crate::Rel). |
///
/// A computed term in a goal is evaluated before the goal; in a head, after the body.
///
/// # Goals
///
/// | Form | Meaning |
/// |---|---|
/// | `r(a)`, `path::r(a)`, `variable(a)` | A call. |
/// | `true`, `false`, `g, h`, <code>g \| h</code>, `( … )` | "And" binds tighter than "or". |
/// | `a == b` | Unification, with the occurs check. |
/// | `a != b` | A constraint that holds from here on. `_` inside it stands for any value. |
/// | `<`, `<=`, `>`, `>=` | The type's `PartialOrd`, or else the order of `#[derive(Ord)]`. |
/// | `x in 1..=n`, `1..n`, `1..`, `list`, `{ iterable }` | Each element in turn, lazily. |
/// | `x within 1..=n`, `1..n` | Makes no choice: arithmetic narrows `x`, and [`fd`](crate::fd) searches it. |
/// | `x in set`, `(k, v) in map` | Each entry, ascending; one look-up if `x` or `k` is ground. |
/// | `{ rust }` | A Rust `bool`. |
/// | `not g`, `once g` | `g` has no answer; its first answer. |
/// | `if goals { goals } else { goals }` | Commits to the condition's first answer. `else` is optional. |
/// | `!` | Prolog's cut, at the top level of a body. |
/// | `assume r(a) { goals }` | `goals`, with one more ground fact, unless it is stated already. |
/// | `refute g` | Binds or constrains the variables of `g` so that it is false. |
///
/// Arithmetic, comparisons, range bounds, Rust blocks, `assume`, `not` and `[… for …]` wait until
/// the values that they read are ground. One that still waits at an answer, a cut or the end of a
/// condition is [`Floundered`](crate::ErrorKind::Floundered), never a wrong answer.
///
/// What stands before a cut, a condition, and the goal of `not`, `once`, `refute` and `[… for …]`
/// are searched depth-first under every strategy.
///
/// # Grammar items
///
/// `[t, u]` (tokens), `[]`, `"text"` (over `char`), a nonterminal, `where goal`, `==`, `!=`, a
/// comparison, `{ rust }`, `|`, `( … )` and `!`. To parse a whole input: `g(value, input, [])`.
#[macro_export]
macro_rules! logic {
    ($($items:tt)*) => { $crate::__private::logic! { $crate $($items)* } };
}

/// Asks for the values that make some goals true, as lazy [`Answers`](crate::Answers).
///
/// | Form | Each answer |
/// |---|---|
/// | <code>query!(\|\| goals)</code> | `()` |
/// | <code>query!(\|x\| goals)</code> | `X` |
/// | <code>query!(\|x, y: i64\| goals)</code> | `(X, i64)` |
/// | <code>query!(&facts, \|x\| goals)</code> | `X`, reading a snapshot of a [`Facts`](crate::Facts) store |
///
/// The goals are those of [`logic!`]. The strategy comes from the query's type, such as
/// [`Bfs<_>`](crate::Bfs), or from a method, such as [`bfs()`](crate::Answers::bfs).
///
/// ```
/// use logic_runtime::{lists::append, prelude::*};
///
/// let word = ['a', 'b'];
/// let prefixes: Dfs<_> = query!(|prefix| append(prefix, _, word));
/// assert_eq!(prefixes.to_vec()?, [vec![], vec!['a'], vec!['a', 'b']]);
/// # Ok::<(), logic_runtime::Error>(())
/// ```
///
/// # Names
///
/// `_` and `_name` are logic variables that the answer leaves out. Any other name that is not a
/// parameter is a Rust variable in scope. It is copied to a term when the query is built, and may
/// be a borrowed form of the expected type: `&str` for `String` or `Vec<char>`, and a slice or
/// array for `Vec`. So is a field of one, such as `request.user` or `self.0`. A Rust block
/// is a `move` closure, since the answers borrow nothing.
///
/// A parameter that a `macro_rules!` declares and uses does not hide its caller's variable of that name.
///
/// # Answers with variables
///
/// An answer must be ground, or it is [`Unbound`](crate::ErrorKind::Unbound), unless its type is
/// [`Term`](crate::Term) or [`Open<T>`](crate::Open).
///
/// ```
/// use logic_runtime::{lists::append, prelude::*};
///
/// let starts = query!(|list: Open<Vec<i64>>| append([1], _, list)).dfs().to_vec()?;
/// assert_eq!(starts[0].to_string(), "[1, .._0]");
/// # Ok::<(), logic_runtime::Error>(())
/// ```
#[macro_export]
macro_rules! query {
    ($($query:tt)*) => { $crate::__private::query!($crate $($query)*) };
}

/// As [`query!`], with a [`Proof`](crate::Proof) beside each answer.
///
/// ```
/// use logic_runtime::prelude::*;
///
/// logic! {
///     rel human(name: String);
///     human("socrates");
///
///     rel mortal(name: String);
///     mortal(name) :- human(name);
/// }
///
/// let (who, proof) = explain!(|who| mortal(who)).dfs().first()?.expect("someone is mortal");
/// assert_eq!(who, "socrates");
/// assert_eq!(proof.premises()[0].goal(), r#"human("socrates")"#);
/// # Ok::<(), logic_runtime::Error>(())
/// ```
#[macro_export]
macro_rules! explain {
    ($($query:tt)*) => { $crate::__private::explain!($crate $($query)*) };
}

/// Says why some goals have no answer, as a [`Failure`](crate::Failure).
///
/// It takes what [`query!`] takes, and is a [`Dfs<Failure>`](crate::Dfs) with one item if the goals have no answer, and none if
/// they have one. Limits apply as to any query.
///
/// ```
/// use logic_runtime::prelude::*;
///
/// logic! {
///     rel may_drive(age: u8);
///     may_drive(age) :- age >= 18;
/// }
///
/// let failure = why_not!(|| may_drive(17)).first()?.expect("17 is too young");
/// assert_eq!(failure.causes()[0].goal(), "age >= 18, with age = 17");
/// assert!(why_not!(|| may_drive(18)).first()?.is_none());
/// # Ok::<(), logic_runtime::Error>(())
/// ```
#[macro_export]
macro_rules! why_not {
    ($($query:tt)*) => { $crate::__private::why_not!($crate $($query)*) };
}
