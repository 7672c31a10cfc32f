//! A variable of the function around a block, in one of its Rust blocks. rustc would blame a constant that the user never wrote.

use std::cell::OnceCell;

use crate::analysis::source::Source;
use crate::report::Report;
use crate::syntax::rust_block::free_names;
use crate::syntax::{Block, Clause, Node};

pub struct Locals<'a> {
    block: &'a Block,
    /// The text before the block, and all of its file. Few blocks need them.
    sources: OnceCell<Option<(Source, Source)>>,
}

impl<'a> Locals<'a> {
    pub fn new(block: &'a Block) -> Self {
        Self { block, sources: OnceCell::new() }
    }

    fn read(&self) -> Option<(Source, Source)> {
        let before = Source::before(&self.block.definitions.first()?.declaration.name)?;
        let whole = Source::read(before.path.clone())?;
        Some((before, whole))
    }

    /// False if `clause` names one.
    pub fn check(&self, clause: &Clause, report: &mut Report) -> bool {
        let mut is_sound = true;
        for block in clause.nodes().filter_map(Node::rust) {
            let names = free_names(&block.group).certain.into_iter();
            for name in names.filter(|name| block.reads.iter().all(|(var, _)| var.name != *name)) {
                let Some((before, whole)) = self.sources.get_or_init(|| self.read()) else { return true };
                let text = name.to_string();
                if before.has_local(&text)
                    && !whole.declares(&text)
                    && Source::path_of(&name).as_ref() == Some(&whole.path)
                {
                    let advice = "pass it as an argument, or make it a `const`; only `query!` captures variables";
                    report.error(
                        &name,
                        format!("a clause cannot use `{name}`, a variable of the function around it\n{advice}"),
                    );
                    is_sound = false;
                }
            }
        }
        is_sound
    }
}
