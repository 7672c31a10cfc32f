//! The layers of both crates, as their imports show them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::UseTree;
use syn::visit::{self, Visit};

/// A path from the root of a crate.
type Name = Vec<String>;

/// The paths that one file writes, as it writes them.
#[derive(Default)]
struct Paths(Vec<Name>);

impl Paths {
    fn add_tree(&mut self, mut prefix: Name, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => {
                prefix.push(path.ident.to_string());
                self.add_tree(prefix, &path.tree);
            }
            UseTree::Group(group) => group.items.iter().for_each(|item| self.add_tree(prefix.clone(), item)),
            UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
                prefix.push(ident.to_string());
                self.0.push(prefix);
            }
            UseTree::Glob(_) => self.0.push(prefix),
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(Name::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.0.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.ident != "tests" {
            visit::visit_item_mod(self, item);
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

/// What `path` names when `module` writes it, if that is in the same crate.
fn resolve(module: &[String], path: &[String]) -> Option<Name> {
    match path.first()?.as_str() {
        "crate" => Some(path[1..].to_vec()),
        "self" => Some([module, &path[1..]].concat()),
        "super" => {
            let levels = path.iter().take_while(|segment| *segment == "super").count();
            Some([&module[..module.len().checked_sub(levels)?], &path[levels..]].concat())
        }
        _ => None,
    }
}

fn read_folder(folder: &Path, name: &[String], modules: &mut BTreeMap<Name, Vec<Name>>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let module = if ["mod", "lib"].contains(&stem) { name.to_vec() } else { [name, &[stem.to_owned()]].concat() };
        if path.is_dir() {
            read_folder(&path, &module, modules);
        } else if stem != "tests" {
            let mut paths = Paths::default();
            paths.visit_file(&syn::parse_file(&fs::read_to_string(&path).unwrap()).unwrap());
            modules.insert(module.clone(), paths.0.iter().filter_map(|path| resolve(&module, path)).collect());
        }
    }
}

/// Each module of a crate, with what it imports. The root's re-exports are followed.
fn imports(package: &str) -> BTreeMap<Name, Vec<Name>> {
    let mut modules = BTreeMap::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join(package).join("src"), &[], &mut modules);
    let exported = modules.remove(&Name::new()).unwrap();
    for import in modules.values_mut().flatten().filter(|import| import.len() == 1) {
        if let Some(origin) = exported.iter().find(|origin| origin.last() == import.last()) {
            import.clone_from(origin);
        }
    }
    modules
}

/// The imports into and out of each folder that reaches itself through its siblings.
fn cycles_through_folders(modules: &BTreeMap<Name, Vec<Name>>) -> Vec<String> {
    let mut edges = BTreeSet::new();
    for (module, import) in modules.iter().flat_map(|(module, all)| all.iter().map(move |import| (module, import))) {
        let shared = module.iter().zip(import).take_while(|(a, b)| a == b).count();
        edges.extend(module.get(..=shared).zip(import.get(..=shared)));
    }
    let reaches = |start: &[String], end: &[String]| {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(at) = pending.pop() {
            pending.extend(edges.iter().filter(|(from, to)| *from == at && reached.insert(*to)).map(|(_, to)| *to));
        }
        reached.contains(end)
    };
    let folders: BTreeSet<&[String]> = modules.keys().map(|module| &module[..module.len() - 1]).collect();
    let on_cycles =
        edges.iter().filter(|(from, to)| (folders.contains(from) || folders.contains(to)) && reaches(to, from));
    on_cycles.map(|(from, to)| format!("{} imports {}", from.join("/"), to.join("/"))).collect()
}

fn name(path: &str) -> Name {
    path.split("::").map(str::to_owned).collect()
}

#[test]
fn a_cycle_through_a_folder_is_found() {
    let cycle = [("a::x", "b::Thing"), ("b", "a::y::Other"), ("c::x", "c::y::Thing"), ("c::y", "c::x::Other")];
    let modules = cycle.map(|(module, import)| (name(module), vec![name(import)]));
    assert_eq!(cycles_through_folders(&modules.into()), ["a imports b", "b imports a"]);
}

#[test]
fn no_import_cycle_crosses_a_folder() {
    let cycles = ["logic-macros", "logic-runtime"].map(|package| cycles_through_folders(&imports(package)));
    assert_eq!(cycles.concat(), [""; 0]);
}

#[test]
fn emit_sees_neither_directions_nor_the_rules_that_they_are_decided_from() {
    let modules = imports("logic-macros");
    let undecided = ["plan::direction", "plan::flat", "plan::flatten"].map(name);
    assert!(undecided.iter().all(|module| modules.contains_key(module)));
    for (module, all) in modules.iter().filter(|(module, _)| module[0] == "emit") {
        let seen = all.iter().find(|import| undecided.iter().any(|module| import.starts_with(module)));
        assert_eq!(seen, None, "in {module:?}");
    }
}
