//! What `why_not!` shows of a unification.

use super::Flattener;
use crate::hir::grammar::is_position;
use crate::plan::entry::SiteKind;
use crate::plan::flat::Blame;
use crate::plan::pattern::Pattern;
use crate::syntax::{Goal, GoalKind, Node, Origin, Term, TermKind, VarId, print};

impl<'a> Flattener<'a, '_> {
    /// `None` if it only passes on the input of a grammar rule.
    pub(super) fn blame(&mut self, node: Node<'a>, sides: [&Pattern; 2]) -> Option<Blame> {
        let site = self.site(node, []);
        if let Node::Goal(Goal { kind: GoalKind::Unify(left, right), .. }) = node
            && let Some(input) = left.as_var().filter(|var| is_position(&var.name))
        {
            let site = self.unit.sites.pop()?;
            let TermKind::List(tokens, _) = &right.kind else { return None };
            let kind = if tokens.first()?.as_var().is_some() { SiteKind::Plain } else { SiteKind::Tokens };
            self.unit.sites.push(super::Site {
                text: spelling(tokens),
                inputs: vec!["the input".to_owned()],
                kind,
                ..site
            });
            return Some((self.unit.sites.len() - 1, vec![input.id]));
        }
        let (mut vars, mut names) = (Vec::new(), Vec::new());
        for id in sides.into_iter().flat_map(Pattern::vars) {
            if let Some(name) = self.name_of(id).filter(|_| !vars.contains(&id)) {
                vars.push(id);
                names.push(name);
            }
        }
        self.unit.sites[site].inputs = names;
        Some((site, vars))
    }

    /// A temporary that stands for no term is what the caller gave for a result or for a computed argument.
    fn name_of(&self, id: VarId) -> Option<String> {
        match (self.source.variables.get(id), self.computed.get(&id)) {
            (Some(variable), _) => {
                (variable.origin != Origin::Wildcard).then(|| print::variable(&variable.name, &variable.suffix))
            }
            (None, Some(term)) => Some(print::term(term)),
            (None, None) => Some("what is wanted".to_owned()),
        }
    }
}

/// Characters are written as one string.
fn spelling(tokens: &[Term]) -> String {
    let text: Option<String> =
        tokens.iter().map(|token| if let TermKind::Char(c) = token.kind { Some(c) } else { None }).collect();
    text.map_or_else(|| Vec::from_iter(tokens.iter().map(print::term)).join(" "), |text| format!("{text:?}"))
}
