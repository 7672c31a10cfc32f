//! The generated parts of `docs/`.

use std::fs;

use crate::Result;
use crate::suite::root;

pub fn replace_region(name: &str, text: &str) -> Result<()> {
    let path = root().join("../docs/performance.md");
    let page = with_region(&fs::read_to_string(&path)?, name, text);
    Ok(fs::write(path, page.ok_or(format!("docs/performance.md has no region called {name}"))?)?)
}

pub fn write_chart(svg: &str) -> Result<()> {
    Ok(fs::write(root().join("../docs/performance.svg"), svg)?)
}

fn with_region(page: &str, name: &str, text: &str) -> Option<String> {
    let (open, close) = (format!("<!-- generated: {name} -->"), format!("<!-- end: {name} -->"));
    let (before, rest) = page.split_once(&open)?;
    let (_, after) = rest.split_once(&close)?;
    Some(format!("{before}{open}\n{text}\n{close}{after}"))
}

#[cfg(test)]
mod tests {
    use super::with_region;
    use crate::sections::SECTIONS;

    #[test]
    fn only_the_named_region_changes() {
        let page = "a<!-- generated: x -->1<!-- end: x -->b<!-- generated: y -->2<!-- end: y -->c";
        assert_eq!(with_region(page, "y", "3"), Some(page.replace('2', "\n3\n")));
    }

    #[test]
    fn every_region_has_a_section() {
        let page = include_str!("../../../docs/performance.md");
        let written = SECTIONS.iter().filter(|section| with_region(page, section.name, "").is_some());
        assert_eq!(written.count(), page.matches("<!-- generated: ").count());
    }
}
