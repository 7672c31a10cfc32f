//! What can be told of a Rust block from its tokens: above all, the names that are free in it.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Lit, LitStr, Token};

use crate::syntax::depth;
use crate::syntax::hygiene::is_same_variable;

/// syn recurses once for each level, on a stack that it cannot grow.
const MAX_PARSED_DEPTH: usize = 200;

/// The standard macros that format, each with the position of its format string.
const FORMATTING: [(&[&str], usize); 3] = [
    (
        &[
            "format",
            "format_args",
            "print",
            "println",
            "eprint",
            "eprintln",
            "panic",
            "todo",
            "unimplemented",
            "unreachable",
        ],
        0,
    ),
    (&["write", "writeln", "assert", "debug_assert"], 1),
    (&["assert_eq", "assert_ne", "debug_assert_eq", "debug_assert_ne"], 2),
];
/// The standard macros that format no string.
const PLAIN: [&str; 10] =
    ["vec", "dbg", "matches", "stringify", "concat", "cfg", "env", "option_env", "include_str", "include_bytes"];

pub struct FreeNames {
    /// Each once, in order.
    pub certain: Vec<Ident>,
    /// The others that stand as `{name}` in a string of some other macro, which may or may not format it.
    pub doubtful: Vec<Ident>,
}

/// If the block cannot be parsed, it gives every name that could be free.
pub fn free_names(group: &Group) -> FreeNames {
    let mut names = Names::default();
    let is_shallow = depth::exceeds(group.stream(), MAX_PARSED_DEPTH).is_none();
    match is_shallow.then(|| syn::parse2::<syn::Block>(group.to_token_stream())) {
        Some(Ok(block)) => names.visit_block(&block),
        _ => names.scan(group.stream()),
    }
    let Names { free: certain, mut doubtful, .. } = names;
    doubtful.retain(|name| !contains(&certain, name));
    FreeNames { certain, doubtful }
}

/// Whether `free_names` gives just the variables and items that a block uses. Other macros and attributes can add or drop some.
pub fn shows_its_names(group: &Group) -> bool {
    struct Finder(bool);
    impl<'a> Visit<'a> for Finder {
        fn visit_attribute(&mut self, _: &'a syn::Attribute) {
            self.0 = false;
        }

        fn visit_macro(&mut self, call: &'a syn::Macro) {
            let name = standard_name(&call.path).unwrap_or_default();
            let formats = FORMATTING.iter().any(|(macros, _)| macros.contains(&&*name));
            self.0 &= formats || ["vec", "dbg", "matches"].contains(&&*name);
            match call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) {
                Ok(args) => args.iter().for_each(|arg| self.visit_expr(arg)),
                Err(_) => self.0 &= !call.tokens.to_string().contains('!'),
            }
        }
    }
    let (mut finder, is_shallow) = (Finder(true), depth::exceeds(group.stream(), MAX_PARSED_DEPTH).is_none());
    let block = is_shallow.then(|| syn::parse2::<syn::Block>(group.to_token_stream()).ok()).flatten();
    block.inspect(|block| finder.visit_block(block)).is_some() && finder.0
}

fn contains(names: &[Ident], name: &Ident) -> bool {
    names.iter().any(|known| is_same_variable(known, name))
}

/// The name of a macro, if it could be the standard library's.
fn standard_name(path: &syn::Path) -> Option<String> {
    let (first, last) = (&path.segments.first()?.ident, &path.segments.last()?.ident);
    (path.get_ident().is_some() || ["std", "core", "alloc"].iter().any(|root| first == root)).then(|| last.to_string())
}

/// The string literal that `arg` is, perhaps as a fragment of a `macro_rules!`.
fn string(arg: &Expr) -> Option<&LitStr> {
    match arg {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => Some(text),
        Expr::Group(group) => string(&group.expr),
        _ => None,
    }
}

#[derive(Default)]
struct Names {
    bound: Vec<Ident>,
    free: Vec<Ident>,
    doubtful: Vec<Ident>,
}

impl Names {
    fn mention(&mut self, name: &Ident, is_certain: bool) {
        let names = if is_certain { &mut self.free } else { &mut self.doubtful };
        if !contains(&self.bound, name) && !contains(names, name) {
            names.push(name.clone());
        }
    }

    /// Runs `visit`, and then forgets the names that it bound.
    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        visit(self);
        self.bound.truncate(outer);
    }

    /// For tokens that are no Rust expression: any name that does not follow a `.`.
    fn scan(&mut self, tokens: TokenStream) {
        let mut dots = 0;
        for token in tokens {
            match &token {
                TokenTree::Ident(name) if dots != 1 => self.mention(name, true),
                TokenTree::Group(group) => self.scan(group.stream()),
                TokenTree::Literal(literal) => {
                    if let Lit::Str(text) = Lit::new(literal.clone()) {
                        self.scan_format(&text, false);
                    }
                }
                _ => {}
            }
            dots = if matches!(&token, TokenTree::Punct(dot) if dot.as_char() == '.') { dots + 1 } else { 0 };
        }
    }

    /// The names in `"{name}"` and `"{:width$}"`.
    fn scan_format(&mut self, text: &LitStr, is_certain: bool) {
        for placeholder in
            text.value().replace("{{", "").split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0))
        {
            let (argument, spec) = placeholder.split_once(':').unwrap_or((placeholder, ""));
            let counts = spec.split_inclusive('$').filter_map(|piece| piece.strip_suffix('$'));
            let counts = counts.filter_map(|piece| piece.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next());
            // A width must be a real `usize`, and hardly stands in any other string.
            let counts = counts.map(|name| (name.trim_start_matches('0'), true));
            for (name, is_certain) in counts.chain([(argument.trim(), is_certain)]) {
                // Checked first, because a string that cannot be lexed is an error of its own.
                let is_word = !name.starts_with(|c: char| c.is_ascii_digit())
                    && name.chars().all(|c| c.is_alphanumeric() || c == '_');
                if let Some(Ok(mut name)) = is_word.then(|| syn::parse_str::<Ident>(name)) {
                    name.set_span(text.span());
                    self.mention(&name, is_certain);
                }
            }
        }
    }
}

impl<'a> Visit<'a> for Names {
    fn visit_expr_path(&mut self, path: &'a syn::ExprPath) {
        if let Some(name) = path.path.get_ident().filter(|_| path.qself.is_none()) {
            self.mention(name, true);
        }
    }

    fn visit_pat_ident(&mut self, pattern: &'a syn::PatIdent) {
        self.bound.push(pattern.ident.clone());
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_block(&mut self, block: &'a syn::Block) {
        self.scoped(|names| visit::visit_block(names, block));
    }

    fn visit_item(&mut self, _: &'a syn::Item) {}

    fn visit_local(&mut self, local: &'a syn::Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        self.visit_pat(&local.pat);
    }

    fn visit_expr_let(&mut self, binding: &'a syn::ExprLet) {
        self.visit_expr(&binding.expr);
        self.visit_pat(&binding.pat);
    }

    fn visit_expr_if(&mut self, choice: &'a syn::ExprIf) {
        self.scoped(|names| {
            names.visit_expr(&choice.cond);
            names.visit_block(&choice.then_branch);
        });
        choice.else_branch.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
    }

    fn visit_expr_while(&mut self, repeat: &'a syn::ExprWhile) {
        self.scoped(|names| visit::visit_expr_while(names, repeat));
    }

    fn visit_expr_for_loop(&mut self, repeat: &'a syn::ExprForLoop) {
        self.visit_expr(&repeat.expr);
        self.scoped(|names| {
            names.visit_pat(&repeat.pat);
            names.visit_block(&repeat.body);
        });
    }

    fn visit_expr_closure(&mut self, closure: &'a syn::ExprClosure) {
        self.scoped(|names| visit::visit_expr_closure(names, closure));
    }

    fn visit_arm(&mut self, arm: &'a syn::Arm) {
        self.scoped(|names| visit::visit_arm(names, arm));
    }

    fn visit_macro(&mut self, call: &'a syn::Macro) {
        let matches = |input: syn::parse::ParseStream<'_>| {
            let (value, _, rest): (Expr, Token![,], TokenStream) = (input.parse()?, input.parse()?, input.parse()?);
            syn::parse2::<Expr>(quote::quote!(match #value { #rest => () }))
        };
        let name = standard_name(&call.path).unwrap_or_default();
        if let Some(Ok(choice)) = (name == "matches").then(|| call.parse_body_with(matches)) {
            return self.visit_expr(&choice);
        }
        let tokens = &call.tokens;
        if let Some(Ok(array)) = (name == "vec").then(|| syn::parse2::<Expr>(quote::quote!([#tokens]))) {
            return self.visit_expr(&array);
        }
        let Ok(args) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) else {
            return self.scan(tokens.clone());
        };
        self.scoped(|names| {
            // `name = value` names a format argument, which hides a variable from the string.
            let mut named = Vec::new();
            for arg in &args {
                match arg {
                    Expr::Assign(assignment) => {
                        names.visit_expr(&assignment.right);
                        named.extend(syn::parse2::<Ident>(assignment.left.to_token_stream()));
                    }
                    _ => names.visit_expr(arg),
                }
            }
            names.bound.extend(named);
            match FORMATTING.iter().find(|(macros, _)| macros.contains(&&*name)) {
                Some(&(_, at)) => {
                    args.get(at).and_then(string).into_iter().for_each(|text| names.scan_format(text, true))
                }
                None if PLAIN.contains(&&*name) => {}
                None => args.iter().filter_map(string).for_each(|text| names.scan_format(text, false)),
            }
        });
    }
}

/// Whether any string in `tokens` has `{name}` in it.
pub fn quotes(tokens: TokenStream, name: &Ident) -> bool {
    let mut names = Names::default();
    names.scan(tokens);
    names.doubtful.contains(name)
}

/// The `test` of a block that is `{ !test }`.
pub fn without_negation(group: &Group) -> Option<TokenStream> {
    depth::exceeds(group.stream(), MAX_PARSED_DEPTH).is_none().then_some(())?;
    let is_negation =
        matches!(syn::parse2(group.stream()), Ok(syn::Expr::Unary(syn::ExprUnary { op: syn::UnOp::Not(_), .. })));
    is_negation.then(|| group.stream().into_iter().skip(1).collect())
}

/// Whether a block is no more than a variable with fields or a `.len()`, whose type no context can change.
pub fn has_fixed_type(group: &Group) -> bool {
    let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
    let path = match &tokens[..] {
        [path @ .., TokenTree::Ident(method), TokenTree::Group(_)] if method == "len" => path,
        path => path,
    };
    path.iter().enumerate().all(|(at, token)| match token {
        TokenTree::Ident(_) => at % 2 == 0,
        TokenTree::Punct(mark) => at % 2 == 1 && mark.as_char() == '.',
        _ => false,
    })
}
