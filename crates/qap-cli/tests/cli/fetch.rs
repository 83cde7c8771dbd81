//! Downloads, from servers on the loopback interface.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{Receiver, channel};
use std::thread;

use crate::sandbox::{Run, Sandbox};

struct Server {
    url: String,
    /// The first line of each request.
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

fn read_request(stream: &TcpStream) -> String {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    head.into_iter().next().unwrap_or_default()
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
fn a_proxy_is_followed() {
    let (server, proxy, sandbox) = (Server::start(), Server::start(), Sandbox::new());
    let mut fetch = sandbox.command("instances fetch tai10a");
    let run = Run::of(fetch.env("QAP_MIRROR", &server.url).env("HTTP_PROXY", &proxy.url));
    assert_eq!(run.code, 0, "{}", run.stderr);
    assert_eq!([server, proxy].map(|server| server.requests.try_iter().count()), [0, 1]);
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

#[test]
fn no_proxy_may_have_spaces_and_ranges() {
    let (server, proxy, sandbox) = (Server::start(), Server::start(), Sandbox::new());
    let mut fetch = sandbox.command("instances fetch tai10a");
    Run::of(
        fetch
            .env("QAP_MIRROR", &server.url)
            .env("HTTP_PROXY", &proxy.url)
            .env("NO_PROXY", "a.test, 127.0.0.0/8"),
    );
    assert_eq!([server, proxy].map(|server| server.requests.try_iter().count()), [1, 0]);
}
