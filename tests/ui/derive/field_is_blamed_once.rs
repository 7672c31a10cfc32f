use std::sync::Arc;

use logic_runtime::prelude::*;

#[derive(Logic)]
struct Job {
    began: std::time::Instant, // error
    folder: Arc<std::path::Path>, // error
}

#[derive(Logic)]
struct Hook {
    run: Arc<dyn Fn() + Send + Sync>, // error
}

logic! {
    rel late(job: Job);
    late(Job { began, folder }) :- { began.elapsed().as_secs() > 1 && folder.exists() };
}

fn main() {}
