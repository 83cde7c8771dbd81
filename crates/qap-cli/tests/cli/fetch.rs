//! Downloads, from servers on the loopback interface.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{Receiver, channel};
use std::thread;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::sandbox::{Run, Sandbox};

struct Server {
    url: String,
    /// The first line of each request, or for a [`scripted_server`] all its lines.
    requests: Receiver<String>,
}

impl Server {
    /// Has tai10a, and fails in another way for each other name. Asked to be a proxy, it answers
    /// for the server behind it.
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let (log, requests) = channel();
        let file = Sandbox::new().output("instances generate tai10a");
        thread::spawn(move || {
            for mut stream in listener.incoming().map(Result::unwrap) {
                let mut request = read_request(&stream);
                let _ = log.send(request.clone());
                if request.starts_with("CONNECT") {
                    stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
                    request = read_request(&stream);
                }
                let _ = respond(&mut stream, &request, &file);
            }
        });
        Self { url, requests }
    }

    fn fetch(&self, sandbox: &Sandbox, arguments: &str) -> Run {
        sandbox.run(&format!("instances fetch {arguments} --mirror {}/data/", self.url))
    }
}

fn read_head(stream: &TcpStream) -> Vec<String> {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    lines.take_while(|line| !line.is_empty()).collect()
}

fn read_request(stream: &TcpStream) -> String {
    read_head(stream).into_iter().next().unwrap_or_default()
}

fn respond(stream: &mut TcpStream, request: &str, file: &str) -> io::Result<()> {
    let name = request.split(".dat").next().and_then(|path| path.rsplit('/').next());
    let (status, body, length) = match name.unwrap_or_default() {
        "tai10a" | "nug12" => ("200 OK", file, file.len()),
        "nug14" => ("200 OK", "<html>", 6),
        "nug15" | "nug17" => ("200 OK", &file[..20], file.len()),
        _ => ("404 Not Found", "", 0),
    };
    let headers = format!("Connection: close\r\nContent-Length: {length}");
    write!(stream, "HTTP/1.1 {status}\r\n{headers}\r\n\r\n{body}")?;
    if name == Some("nug17") {
        // Stay silent until the client gives up.
        io::copy(stream, &mut io::sink())?;
    }
    Ok(())
}

#[test]
fn a_download_replaces_a_damaged_copy_and_is_not_repeated() {
    let (server, sandbox) = (Server::start(), Sandbox::new().with("cache/tai10a.dat", "10\n1 2"));
    assert_eq!(server.fetch(&sandbox, "tai10a").stdout, "Fetched 1 instance into cache\n");
    assert_eq!(sandbox.json("instances info cache/tai10a.dat")["best_known"], 135_028);
    assert!(server.fetch(&sandbox, "tai10a").stdout.contains("already had 1"));
    assert_eq!(server.requests.try_iter().collect::<Vec<_>>(), ["GET /data/tai10a.dat HTTP/1.1"]);
}

#[test]
fn a_failed_download_names_its_cause_and_leaves_nothing() {
    let (server, sandbox) = (Server::start(), Sandbox::new());
    for (arguments, cause) in [
        ("nug12", "its checksum is not that of nug12"),
        ("nug14", "it is not an instance"),
        ("nug15", "check the network"),
        ("nug17 --timeout 50ms", "silent for too long"),
        ("nug18", "status 404"),
    ] {
        let run = server.fetch(&sandbox, arguments);
        assert!(run.code == 1 && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
        assert!(!sandbox.path("cache").exists());
    }
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let (server, sandbox) = (Server::start(), Sandbox::new());
    let run = server.fetch(&sandbox, "nug18 tai10a");
    assert!(run.code == 1 && run.stderr.contains("1 of 2 downloads failed (nug18)"));
    assert_eq!(fs::read_dir(sandbox.path("cache")).unwrap().count(), 1);
}

#[test]
fn an_address_gets_the_proxy_of_its_scheme() {
    let (server, proxy, other) = (Server::start(), Server::start(), Server::start());
    let (used, unused) = (proxy.url.as_str(), other.url.as_str());
    for (variables, is_proxied) in [
        (&[("HTTP_PROXY", used), ("HTTPS_PROXY", unused), ("ALL_PROXY", unused)][..], true),
        (&[("http_proxy", used)], true),
        (&[("HTTP_PROXY", ""), ("ALL_PROXY", used)], true),
        (&[("HTTPS_PROXY", unused)], false),
        (&[("HTTP_PROXY", unused), ("NO_PROXY", "a.test, 127.0.0.0/8")], false),
    ] {
        let sandbox = Sandbox::new();
        let mut fetch = sandbox.command("instances fetch tai10a");
        let run = Run::of(fetch.env("QAP_MIRROR", &server.url).envs(variables.iter().copied()));
        assert_eq!(run.code, 0, "{variables:?}: {}", run.stderr);
        let counts = [&server, &proxy, &other].map(|it| it.requests.try_iter().count());
        assert_eq!(counts, if is_proxied { [0, 1, 0] } else { [1, 0, 0] }, "{variables:?}");
    }
}

#[test]
fn nothing_but_a_fetch_downloads() {
    let (server, sandbox) = (Server::start(), Sandbox::new());
    for arguments in ["solve nug12", "eval nug12 a.sln", "instances info nug12"] {
        let run = Run::of(sandbox.command(arguments).env("QAP_MIRROR", &server.url));
        assert!((run.stdout + &run.stderr).contains("`qap instances fetch nug12`"));
    }
    assert_eq!(server.requests.try_iter().count(), 0);
}

/// Gives these answers in turn, and then the file. It closes each connection without saying so. An empty answer is none.
fn moody_server(answers: &[&'static str]) -> Server {
    let (listener, (log, requests)) = (TcpListener::bind("127.0.0.1:0").unwrap(), channel());
    let (url, file) = (
        format!("http://{}", listener.local_addr().unwrap()),
        Sandbox::new().output("instances generate tai10a"),
    );
    let mut answers = Vec::from(answers).into_iter();
    thread::spawn(move || {
        for mut stream in listener.incoming().map(Result::unwrap) {
            let _ = log.send(read_request(&stream));
            let _ = match answers.next() {
                Some("") => Ok(()),
                Some(head) => write!(stream, "HTTP/1.1 {head}\r\nContent-Length: 0\r\n\r\n"),
                None => write!(
                    stream,
                    "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{file}",
                    file.len()
                ),
            };
        }
    });
    Server { url, requests }
}

#[test]
fn passing_trouble_is_waited_out_and_a_busy_server_is_left_alone() {
    let (server, began) =
        (moody_server(&["429 Busy\r\nRetry-After: 2", ""]), std::time::Instant::now());
    let run = server.fetch(&Sandbox::new(), "tai10a");
    assert!(run.code == 0 && began.elapsed().as_secs() >= 2, "{}", run.stderr);
    assert_eq!(server.requests.try_iter().count(), 3);

    let server = moody_server(&["503 Busy\r\nRetry-After: Fri, 31 Dec 9999 23:59:59 GMT"]);
    assert!(server.fetch(&Sandbox::new(), "--all").stderr.contains("the server is busy"));
    assert_eq!(server.requests.try_iter().count(), 1);
}

/// Gives these replies in turn. Each is a status with any headers, and a body.
fn scripted_server(replies: Vec<(String, Vec<u8>)>) -> Server {
    let (listener, (log, requests)) = (TcpListener::bind("127.0.0.1:0").unwrap(), channel());
    let url = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for ((head, body), stream) in replies.into_iter().zip(listener.incoming()) {
            let mut stream = stream.unwrap();
            let _ = log.send(read_head(&stream).join("\n"));
            let length = body.len();
            let _ = write!(
                stream,
                "HTTP/1.1 {head}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n"
            );
            let _ = stream.write_all(&body);
        }
    });
    Server { url, requests }
}

fn redirect(location: &str) -> (String, Vec<u8>) {
    (format!("302 Found\r\nLocation: {location}"), vec![])
}

#[test]
fn a_gzip_reply_is_unpacked() {
    let sandbox = Sandbox::new();
    let file = sandbox.output("instances generate tai10a");
    let mut encoder = GzEncoder::new(vec![], Compression::default());
    encoder.write_all(file.as_bytes()).unwrap();
    let (head, packed) = ("200 OK\r\nContent-Encoding: gzip".to_owned(), encoder.finish().unwrap());
    let server = scripted_server(vec![(head.clone(), packed[..50].to_vec()), (head, packed)]);
    assert!(server.fetch(&sandbox, "tai10a").stderr.contains("its gzip data is damaged"));
    assert_eq!(server.fetch(&sandbox, "tai10a").code, 0);
    assert_eq!(sandbox.read("cache/tai10a.dat"), file);
}

#[test]
fn a_password_is_decoded_and_goes_only_to_its_own_server() {
    let sandbox = Sandbox::new();
    let file = sandbox.output("instances generate tai10a");
    let storage = scripted_server(vec![("200 OK".to_owned(), file.into())]);
    let mirror = scripted_server(vec![redirect("moved/tai10a.dat"), redirect(&storage.url)]);
    let url = mirror.url.replace("//", "//ann:p%40ss%2F1@");
    sandbox.output(&format!("instances fetch tai10a --mirror {url}"));
    let requests = Vec::from_iter(mirror.requests.try_iter());
    assert!(requests[1].starts_with("GET /moved/tai10a.dat "), "{requests:?}");
    // This is `ann:p@ss/1` in Base64.
    assert!(requests.iter().all(|head| head.contains("authorization: Basic YW5uOnBAc3MvMQ==")));
    assert!(!storage.requests.recv().unwrap().contains("authorization"));
}

#[test]
fn no_message_shows_a_password() {
    let (server, sandbox) = (Server::start(), Sandbox::new());
    let url = server.url.replace("//", "//ann:secret@");
    for (name, mirror, proxy, part) in [
        ("nug18", url.clone(), String::new(), "status 404"),
        ("nug15", url.clone(), String::new(), "check the network"),
        ("nug18", url.replace("secret", "secret/1"), String::new(), "status 404"),
        ("nug18", url.replace("http", "ftp"), String::new(), "no web address"),
        ("nug18", server.url.clone(), url.replace("http", "ftp"), "HTTP_PROXY is not an address"),
    ] {
        let mut fetch = sandbox.command(&format!("instances fetch {name} -vv --mirror {mirror}"));
        let run = Run::of(fetch.env("HTTP_PROXY", proxy));
        assert!(run.stderr.contains(part) && !run.stderr.contains("secret"), "{}", run.stderr);
    }
}

#[test]
fn a_redirect_to_https_takes_the_proxy_for_https() {
    let storage = Server::start();
    let mirror = scripted_server(vec![redirect(&storage.url.replace("http", "https"))]);
    let (proxy, sandbox) = (scripted_server(vec![("403 No".to_owned(), vec![])]), Sandbox::new());
    let mut fetch = sandbox.command("instances fetch tai10a");
    Run::of(fetch.env("QAP_MIRROR", &mirror.url).env("HTTPS_PROXY", &proxy.url));
    let tunnel = storage.url.replace("http://", "CONNECT ");
    assert!(proxy.requests.try_recv().unwrap().starts_with(&tunnel));
    assert_eq!([mirror, storage].map(|server| server.requests.try_iter().count()), [1, 0]);
}
