//! The names that are free in a Rust block.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Lit, Token};

use crate::hygiene::is_same_variable;
use crate::parse::depth;

/// syn recurses once for each level, on a stack that it cannot grow.
const MAX_PARSED_DEPTH: usize = 200;

/// Each free name once, in order. If the block cannot be parsed, every name that could be free.
pub fn free_names(group: &Group) -> Vec<Ident> {
    let mut names = Names::default();
    let is_shallow = depth::exceeds(group.stream(), MAX_PARSED_DEPTH).is_none();
    match is_shallow.then(|| syn::parse2::<syn::Block>(group.to_token_stream())) {
        Some(Ok(block)) => names.visit_block(&block),
        _ => names.scan(group.stream()),
    }
    names.free
}

#[derive(Default)]
struct Names {
    bound: Vec<Ident>,
    free: Vec<Ident>,
}

impl Names {
    fn mention(&mut self, name: &Ident) {
        if !self.bound.iter().chain(&self.free).any(|known| is_same_variable(known, name)) {
            self.free.push(name.clone());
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
                TokenTree::Ident(name) if dots != 1 => self.mention(name),
                TokenTree::Group(group) => self.scan(group.stream()),
                TokenTree::Literal(literal) => self.scan_format(&Lit::new(literal.clone())),
                _ => {}
            }
            dots = if matches!(&token, TokenTree::Punct(dot) if dot.as_char() == '.') { dots + 1 } else { 0 };
        }
    }

    /// The names in `"{name}"` and `"{:width$}"`.
    fn scan_format(&mut self, literal: &Lit) {
        let Lit::Str(text) = literal else { return };
        for placeholder in
            text.value().replace("{{", "").split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0))
        {
            let (argument, spec) = placeholder.split_once(':').unwrap_or((placeholder, ""));
            let counts = spec.split_inclusive('$').filter_map(|piece| piece.strip_suffix('$'));
            let counts = counts.filter_map(|piece| piece.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next());
            for name in counts.map(|name| name.trim_start_matches('0')).chain([argument.trim()]) {
                // Checked first, because a string that cannot be lexed is an error of its own.
                let is_word = !name.starts_with(|c: char| c.is_ascii_digit())
                    && name.chars().all(|c| c.is_alphanumeric() || c == '_');
                if let Some(Ok(mut name)) = is_word.then(|| syn::parse_str::<Ident>(name)) {
                    name.set_span(text.span());
                    self.mention(&name);
                }
            }
        }
    }
}

impl<'a> Visit<'a> for Names {
    fn visit_expr_path(&mut self, path: &'a syn::ExprPath) {
        if let Some(name) = path.path.get_ident().filter(|_| path.qself.is_none()) {
            self.mention(name);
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
        if let Some(Ok(choice)) = call.path.is_ident("matches").then(|| call.parse_body_with(matches)) {
            return self.visit_expr(&choice);
        }
        let Ok(args) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) else {
            return self.scan(call.tokens.clone());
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
            for arg in &args {
                if let Expr::Lit(literal) = arg {
                    names.scan_format(&literal.lit);
                }
            }
        });
    }
}
