//! The links of the manual and of the READMEs.

use std::fs;
use std::path::{Path, PathBuf};

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The targets of the links outside blocks of code.
fn links(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let starts = text.split("```").step_by(2).flat_map(|prose| prose.split("](").skip(1));
    starts.map(|rest| rest.split(')').next().unwrap().to_owned()).collect()
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let anchor_of = |heading: &str| {
        let kept = heading.trim().replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
        kept.to_lowercase().replace(' ', "-")
    };
    let text = fs::read_to_string(page).unwrap();
    text.lines().filter(|line| line.starts_with('#')).any(|line| anchor_of(line.trim_start_matches('#')) == anchor)
}

#[test]
fn each_relative_link_leads_somewhere() {
    let manual = fs::read_dir(path("docs")).unwrap().map(|entry| entry.unwrap().path());
    let readmes = ["README.md", "bench/README.md", "examples/logpro/README.md"].map(path);
    for page in manual.filter(|file| file.extension().is_some_and(|it| it == "md")).chain(readmes) {
        for link in links(&page).iter().filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            assert!(
                target.exists() && (anchor.is_empty() || has_heading(&target, anchor)),
                "{}: {link}",
                page.display()
            );
        }
    }
}

/// crates.io shows these with no other file beside them.
#[test]
fn a_crates_readme_has_only_absolute_links() {
    for page in ["logic-runtime/README.md", "logic-macros/README.md"] {
        let links = links(&path(page));
        assert!(!links.is_empty() && links.iter().all(|link| link.starts_with("https://")), "{page}: {links:?}");
    }
}
