//! A crate such as a user would write, generated so that its build can be timed.

use std::fs;
use std::path::PathBuf;

use crate::Result;
use crate::process::{Job, Run};
use crate::suite::{Suite, root, scratch};

/// The dependency on this checkout, from a crate in the scratch directory.
pub const LOGIC_RUNTIME: &str = r#"logic-runtime = { path = "../../../../logic-runtime" }"#;

pub struct UserCrate(PathBuf);

impl UserCrate {
    /// A crate with one dependency, at the versions of our lock file, with all downloads done.
    pub fn new(name: &str, dependency: &str) -> Result<Self> {
        let user = Self(scratch().join(name));
        fs::create_dir_all(user.0.join("src"))?;
        let manifest =
            format!("[package]\nname = \"user\"\nedition = \"2024\"\n\n[dependencies]\n{dependency}\n\n[workspace]\n");
        fs::write(user.0.join("Cargo.toml"), manifest)?;
        fs::copy(root().join("Cargo.lock"), user.0.join("Cargo.lock"))?;
        user.write("fn main() {}")?;
        eprintln!("cargo fetch: {dependency}");
        user.cargo("fetch").run()?;
        Ok(user)
    }

    pub fn write(&self, main: &str) -> Result<()> {
        Ok(fs::write(self.0.join("src/main.rs"), main)?)
    }

    pub fn clean(&self) -> Result<()> {
        self.cargo("clean").arg("--target-dir").arg(self.0.join("target")).run().map(drop)
    }

    /// A release build, with no compiler cache.
    pub fn build(&self) -> Job {
        let cargo = self.cargo("build").args(["--release", "--target-dir"]).arg(self.0.join("target"));
        cargo.env("RUSTC_WRAPPER", "").cpu_limit(600)
    }

    /// Builds `main`, and checks that it prints `answer=<answer>`. Gives the build's run, or none.
    pub fn measure(&self, suite: &mut Suite, main: &str, answer: f64) -> Result<Option<Run>> {
        self.write(main)?;
        let program = Job::new(self.0.join("target/release/user")).expecting("answer", answer);
        Ok(suite.attempt(&self.build()).filter(|_| suite.attempt(&program).is_some()))
    }

    /// The other crates that a build compiles.
    pub fn dependencies(&self) -> Result<usize> {
        let tree = self.cargo("tree").args(["--prefix", "none", "--edges", "normal,build"]).run()?.output;
        let crates = tree.lines().skip(1).map(|line| line.split(' ').take(2).collect::<Vec<_>>());
        Ok(crates.collect::<std::collections::BTreeSet<_>>().len())
    }

    fn cargo(&self, command: &str) -> Job {
        Job::new("cargo").args([command, "--manifest-path"]).arg(self.0.join("Cargo.toml"))
    }
}
