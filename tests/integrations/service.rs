//! The core of `examples/permissions`, on tokio's threads.

#[path = "../../examples/permissions"]
#[allow(dead_code, reason = "the example's `main` uses the rest")]
mod permissions {
    pub mod load;
    pub mod model;
    pub mod policy;
    pub mod service;
}

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use chrono::DateTime;
use logic_runtime::prelude::*;
use tokio::sync::mpsc;
use uuid::Uuid;

use self::permissions::load::Directory;
use self::permissions::model::{Action, Denial, Grant, Request, Resource, Role, User};
use self::permissions::policy::resource;
use self::permissions::service::Service;

const ANN: Uuid = Uuid::max();
const FOLDER: Uuid = Uuid::nil();
const FILES: u128 = 400;

/// Ann may read a folder, which holds the files numbered from 1.
fn service() -> Arc<Service> {
    let service = Service::default();
    service.add(User { name: "ann".into(), id: ANN, groups: [].into(), password_hash: "hunter2".into() });
    service.add(Resource { name: "folder".into(), id: FOLDER, folder: None });
    service.add(Grant { subject: ANN, role: Role::Viewer, resource: FOLDER, expires: None });
    for id in (1..=FILES).map(Uuid::from_u128) {
        service.add(Resource { name: "file".into(), id, folder: Some(FOLDER) });
    }
    Arc::new(service)
}

fn reading(resource: Uuid) -> Request {
    Request { user: ANN, action: Action::Read, resource, at: DateTime::UNIX_EPOCH }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_listing_keeps_its_snapshot_while_another_task_changes_the_facts() {
    let (service, (requests, mut inbox), (replies, mut done)) = (service(), mpsc::channel(1), mpsc::channel(1));
    let shared = service.clone();
    let writer = tokio::spawn(async move {
        while let Some(resource) = inbox.recv().await {
            shared.add(Denial { subject: ANN, actions: [Action::Read].into(), resource });
            replies.send(()).await.unwrap();
        }
    });
    let shared = service.clone();
    let reader = tokio::spawn(async move {
        let (mut listing, mut seen) = (shared.snapshot().what_may(ANN, Action::Read, DateTime::UNIX_EPOCH), Vec::new());
        while let Some(item) = listing.recv().await {
            // From the far end, so that most are denied before the search has come to them.
            let last = Uuid::from_u128(FILES - seen.len() as u128);
            assert!(shared.snapshot().may(&reading(last)).unwrap());
            requests.send(last).await.unwrap();
            done.recv().await.unwrap();
            assert!(!shared.snapshot().may(&reading(last)).unwrap());
            seen.push(item.unwrap().id.as_u128());
        }
        seen
    });
    assert_eq!(reader.await.unwrap(), Vec::from_iter(0..=FILES));
    writer.await.unwrap();
    assert!(service.snapshot().what_may(ANN, Action::Read, DateTime::UNIX_EPOCH).recv().await.is_none());
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn dropping_the_stream_stops_the_search() {
    let (policy, tried, (alive, mut ended)) =
        (service().snapshot(), Arc::new(AtomicUsize::new(0)), mpsc::channel::<()>(1));
    let counter = tried.clone();
    // After one answer it would try 64 million triples in vain. The query owns `alive` until it is dropped.
    let mut triples = logic_runtime::spawn(move || {
        let is_first = move || counter.fetch_add(1, Ordering::SeqCst) == 0 && !alive.is_closed();
        query!(&policy.facts, |a, b, c| resource(a, _), resource(b, _), resource(c, _), { is_first() }).dfs()
    });
    assert_eq!(triples.recv().await, Some(Ok((FOLDER, FOLDER, FOLDER))));
    drop(triples);
    assert_eq!(ended.recv().await, None);
    assert!(tried.load(Ordering::SeqCst) < 50_000_000);
}

#[test]
fn no_proof_shows_a_password() {
    let proof = service().snapshot().why(&reading(Uuid::from_u128(1))).unwrap().unwrap();
    for text in [proof.to_string(), proof.to_dot(), serde_json::to_string(&proof).unwrap()] {
        assert!(text.contains("ann") && !text.contains("hunter2") && !text.contains("password"), "{text}");
    }
}

#[test]
fn a_directory_may_have_a_byte_order_mark_but_no_unknown_id() {
    let sample = include_str!("../../examples/permissions/directory.json");
    let read = |name: &str, text: String| {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&path, text).unwrap();
        Directory::read(&path).map(|directory| directory.users.len())
    };
    assert_eq!(read("marked.json", format!("\u{feff}{sample}")), Ok(4));
    let error = read("mistyped.json", sample.replacen("0b5", "0b9", 1)).unwrap_err();
    assert!(error.ends_with("no group has the id 00000000-0000-0000-0000-0000000000b9"), "{error}");
}
