//! The calls between the definitions of a block, and their cycles.

use std::collections::{BTreeSet, HashMap, VecDeque};

use proc_macro2::Ident;

use crate::syntax::{Block, Call, Definition};

pub struct Graph<'a> {
    block: &'a Block,
    index: HashMap<&'a Ident, usize>,
    /// For each definition, those that it calls.
    pub edges: Vec<Vec<(usize, &'a Call)>>,
    /// Two definitions have the same number if each can reach the other.
    pub component: Vec<usize>,
}

impl<'a> Graph<'a> {
    pub fn new(block: &'a Block, calls: impl Fn(&'a Definition) -> Vec<&'a Call>) -> Self {
        let names = block.definitions.iter().map(|definition| &definition.declaration.name);
        let mut graph = Self { block, index: names.zip(0..).collect(), edges: Vec::new(), component: Vec::new() };
        let edges =
            |definition| calls(definition).into_iter().filter_map(|call| Some((graph.callee(call)?, call))).collect();
        graph.edges = block.definitions.iter().map(edges).collect();
        graph.component = graph.components();
        graph
    }

    pub fn callee(&self, call: &Call) -> Option<usize> {
        self.index.get(call.local_name()?).copied()
    }

    /// Kosaraju's algorithm, on explicit stacks since a chain of calls can be as long as the block.
    fn components(&self) -> Vec<usize> {
        let count = self.edges.len();
        let (mut finished, mut callers) = (Vec::new(), vec![Vec::new(); count]);
        let mut unvisited: Vec<_> = self.edges.iter().map(|edges| Some(edges.iter())).collect();
        for root in 0..count {
            let mut stack = Vec::from_iter(unvisited[root].take().map(|edges| (root, edges)));
            while let Some((at, edges)) = stack.last_mut() {
                if let Some(&(callee, _)) = edges.next() {
                    callers[callee].push(*at);
                    stack.extend(unvisited[callee].take().map(|edges| (callee, edges)));
                } else {
                    finished.push(*at);
                    stack.pop();
                }
            }
        }
        let mut component = vec![None; count];
        for root in finished.into_iter().rev() {
            let mut stack = vec![root];
            while let Some(at) = stack.pop() {
                if component[at].is_none() {
                    component[at] = Some(root);
                    stack.extend(&callers[at]);
                }
            }
        }
        component.into_iter().flatten().collect()
    }

    /// Marks each definition that is `marked`, or calls one that is, however indirectly.
    pub fn reaching(&self, mut marked: Vec<bool>) -> Vec<bool> {
        let mut callers = vec![Vec::new(); marked.len()];
        for (caller, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|&(callee, _)| callers[callee].push(caller));
        }
        let mut pending: Vec<usize> = (0..marked.len()).filter(|&at| marked[at]).collect();
        while let Some(at) = pending.pop() {
            pending.extend(callers[at].iter().filter(|&&caller| !std::mem::replace(&mut marked[caller], true)));
        }
        marked
    }

    /// The `roots`, and all that they call among the definitions that are `passable`, however indirectly.
    pub fn reached_from(
        &self,
        roots: impl IntoIterator<Item = usize>,
        passable: impl Fn(usize) -> bool,
    ) -> BTreeSet<usize> {
        let mut reached = BTreeSet::from_iter(roots);
        let mut pending = Vec::from_iter(reached.iter().copied());
        while let Some(at) = pending.pop() {
            let callees = self.edges[at].iter().map(|&(callee, _)| callee);
            pending.extend(callees.filter(|&callee| passable(callee) && reached.insert(callee)));
        }
        reached
    }

    /// A shortest path within one component, with both its ends.
    pub fn path(&self, from: usize, to: usize) -> Vec<usize> {
        let (mut previous, mut queue) = (HashMap::from([(from, from)]), VecDeque::from([from]));
        while let Some(at) = queue.pop_front().filter(|&at| at != to) {
            for &(next, _) in self.edges[at].iter().filter(|(next, _)| self.component[*next] == self.component[to]) {
                previous.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    at
                });
            }
        }
        let mut path: Vec<usize> = std::iter::successors(Some(to), |&at| (at != from).then(|| previous[&at])).collect();
        path.reverse();
        path
    }

    pub fn show(&self, cycle: &[usize]) -> String {
        let name = |&at: &usize| format!("`{}`", self.block.definitions[at].declaration.name);
        cycle.iter().map(name).collect::<Vec<_>>().join(" → ")
    }
}
