//! Access rules over names and paths. Rust blocks stand where Prolog has `sub_atom` and `atom_concat`.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::rep;

logic! {
    pub rel work();
    work() :- audit(_);

    rel audit(line: String);
    audit(line) :-
        user(email, team), file(path), action(verb), once may(email, team, verb, path),
        line == { format!("{} may {} {}", email, verb, path) };

    rel may(email: String, team: String, verb: String, path: String);
    may(email, team, verb, path) :-
        within(team, group), grant(group, verb, prefix), starts_with(path, prefix),
        not denied(email, path);

    rel denied(email: String, path: String);
    denied(email, path) :- secret(suffix), ends_with(path, suffix), not ends_with(email, "@example.com");

    rel within(team: String, group: String);
    within(team, team);
    within(team, group) :- part_of(team, parent), within(parent, group);

    rel starts_with(text: String, prefix: String);
    starts_with(text, prefix) :- { text.starts_with(&prefix) };

    rel ends_with(text: String, suffix: String);
    ends_with(text, suffix) :- { text.ends_with(&suffix) };

    rel action(name: String);
    action("read");
    action("write");

    rel secret(suffix: String);
    secret(".pem");
    secret(".env");

    rel user(email: String, team: String);
    user("amara.okafor@example.com", "platform-storage");
    user("bjorn.lindqvist@example.com", "platform-network");
    user("chen.wei@example.com", "product-checkout");
    user("dolores.marquez@example.org", "product-checkout");
    user("emeka.nwosu@example.com", "accounts-payable");
    user("farah.haddad@example.net", "platform-storage");
    user("goran.petrovic@example.com", "security");
    user("hana.kobayashi@example.org", "accounts-payable");

    rel part_of(team: String, parent: String);
    part_of("platform-storage", "platform");
    part_of("platform-network", "platform");
    part_of("product-checkout", "product");
    part_of("platform", "engineering");
    part_of("product", "engineering");
    part_of("security", "engineering");
    part_of("accounts-payable", "finance");
    part_of("engineering", "everyone");
    part_of("finance", "everyone");

    rel grant(group: String, action: String, prefix: String);
    grant("everyone", "read", "/handbook/");
    grant("engineering", "read", "/source/");
    grant("platform", "read", "/deploy/");
    grant("platform", "write", "/deploy/staging/");
    grant("platform-storage", "write", "/source/storage/");
    grant("platform-network", "write", "/source/network/");
    grant("product-checkout", "write", "/source/checkout/");
    grant("security", "read", "/");
    grant("security", "write", "/deploy/production/");
    grant("finance", "read", "/ledger/");
    grant("accounts-payable", "write", "/ledger/invoices/");

    rel file(path: String);
    file("/handbook/onboarding/first-week.md");
    file("/handbook/travel-policy.md");
    file("/source/storage/compaction.rs");
    file("/source/storage/tests/local.env");
    file("/source/network/load_balancer.rs");
    file("/source/checkout/basket.rs");
    file("/deploy/staging/services.yaml");
    file("/deploy/staging/certificate.pem");
    file("/deploy/production/services.yaml");
    file("/deploy/production/database.env");
    file("/ledger/invoices/march.csv");
    file("/ledger/payroll/march.csv");

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let lines: Answers<S, String> = query!(|line| audit(line));
    let lines = lines.to_vec()?;
    Ok(format!("{:?}", [lines.len(), lines.concat().len()]))
}
