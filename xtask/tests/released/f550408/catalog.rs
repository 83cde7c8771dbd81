//! The catalogue, the store and the generator of `qap-catalog`.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::Command;
use std::time::Duration;
use std::{env, fs, thread};

use qap_catalog::{
    Error, Fetcher, Generator, Kind, Store, checksum, entries, entry, identify, select,
};
use qap_core::qaplib::format_instance;

use super::small_instance;

fn tai10a_file() -> String {
    format_instance(&entry("tai10a").unwrap().generate().unwrap()).unwrap()
}

#[test]
fn the_catalogue_knows_instances_by_name_and_by_checksum() {
    let tai10a = entry("TAI10A").unwrap();
    assert_eq!((tai10a.name, tai10a.size, tai10a.set), ("tai10a", 10, "qaplib"));
    assert_eq!((tai10a.best_known, tai10a.proven_optimal), (135_028, true));
    assert_eq!((tai10a.class, tai10a.checked), (Some("I"), "solution"));
    assert!(tai10a.url.ends_with("tai10a.dat") && tai10a.credit().contains("QAPLIB"));
    assert!(tai10a.is_generated() && !entry("nug12").unwrap().is_generated());

    let instance = tai10a.generate().unwrap();
    let sha256 = "a93d50b43eb893684241015fc1cacebc9cd466d7f7da9e18b62041bc0f899cef";
    assert_eq!((checksum(&instance).as_str(), tai10a.sha256), (sha256, sha256));
    assert!(tai10a.describes(&instance) && entries().contains(tai10a));
    assert_eq!((identify(&instance), identify(&small_instance())), (Some(tai10a), None));
    assert!(select("tai10?").unwrap().iter().map(|entry| entry.name).eq(["tai10a", "tai10b"]));
    assert!(matches!(select("no-such-*"), Err(Error::Unknown { name, .. }) if name == "no-such-*"));
}

#[test]
fn a_seed_generates_the_same_instance_as_ever() {
    let cases = [
        (Kind::Uniform, "148444afca16fd81"),
        (Kind::Grid, "2677f49138a62742"),
        (Kind::Clustered, "8209b1b620c401b4"),
    ];
    for (kind, sha256) in cases {
        let instance = Generator::new(kind, 12).seed(5).density(0.5).generate().unwrap();
        assert_eq!(&checksum(&instance)[..16], sha256, "{kind:?}");
    }
    assert!(matches!(Generator::new(Kind::Grid, 5).density(2.0).generate(), Err(Error::Core(_))));
}

#[test]
fn a_store_finds_and_imports_files() {
    let (cache, own) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (tai10a, nug12) = (entry("tai10a").unwrap(), entry("nug12").unwrap());
    let file = own.path().join("mine.dat");
    fs::write(&file, tai10a_file()).unwrap();

    let store = Store::new(cache.path()).folder(own.path());
    assert_eq!((store.cache(), store.locate("mine")), (Ok(cache.path()), Some(file.clone())));
    assert_eq!(store.load("mine"), store.load("tai10a"));
    assert!(store.has(tai10a) && !store.has_cached(tai10a) && !store.has(nug12));
    assert!(matches!(store.load("nug12"), Err(Error::Missing { name: "nug12", .. })));

    let imported = store.import(&file).unwrap();
    assert_eq!((imported.entries, imported.skipped), (vec![tai10a], vec![]));
    assert!(store.has_cached(tai10a));
    assert!(matches!(store.import(own.path().join("absent")), Err(Error::File { .. })));
    assert!(Store::from_environment().has(tai10a));
}

#[test]
fn a_fetcher_downloads_from_a_mirror() {
    // No proxy may get the request. A test cannot set its own environment, so it runs itself again.
    if env::var("NO_PROXY").as_deref() != Ok("127.0.0.1") {
        let mut again = Command::new(env::current_exe().unwrap());
        again.arg("a_fetcher_downloads_from_a_mirror").env("NO_PROXY", "127.0.0.1");
        let report = String::from_utf8(again.output().unwrap().stdout).unwrap();
        assert!(report.contains("ok. 1 passed"), "{report}");
        return;
    }
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mirror = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let request = BufReader::new(&stream).lines().map_while(Result::ok);
            request.take_while(|line| !line.is_empty()).for_each(drop);
            let body = tai10a_file();
            let head = format!("Connection: close\r\nContent-Length: {}", body.len());
            write!(stream, "HTTP/1.1 200 OK\r\n{head}\r\n\r\n{body}").unwrap();
        }
    });

    let cache = tempfile::tempdir().unwrap();
    let store = Store::new(cache.path());
    let fetcher = Fetcher::new(&store).mirror(&mirror).timeout(Duration::from_secs(60));
    let path = fetcher.fetch(entry("tai10a").unwrap()).unwrap();
    assert_eq!(fs::read_to_string(path).unwrap(), tai10a_file());
    let wrong = fetcher.fetch(entry("nug12").unwrap());
    assert!(matches!(wrong, Err(Error::Download { url, .. }) if url == mirror + "/nug12.dat"));
}
