//! A web server on loopback, for the tests of the binary and of the fetcher.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

pub enum Reply {
    Whole(Vec<u8>),
    /// Promises more than it sends, and hangs up.
    Cut,
    /// Promises more than it sends, and waits for the client to hang up.
    #[allow(dead_code)] // Only the fetcher's own tests can shorten the time limit.
    Stalled,
    NotFound,
}

pub struct Server {
    pub url: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// Answers each request by its path, until the process ends.
    pub fn start(reply: impl Fn(&str) -> Reply + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::<Mutex<Vec<String>>>::default();
        let log = requests.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let head = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<_> = head.take_while(|line| !line.is_empty()).collect();
                let path = head.first().and_then(|line| line.split(' ').nth(1)).unwrap_or_default();
                log.lock().unwrap().push(path.to_owned());
                // The client may hang up first.
                let _ = answer(&stream, reply(path));
            }
        });
        Self { url, requests }
    }

    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

fn answer(mut stream: &TcpStream, reply: Reply) -> io::Result<()> {
    let (status, length, body) = match &reply {
        Reply::Whole(body) => ("200 OK", body.len(), &body[..]),
        Reply::Cut | Reply::Stalled => ("200 OK", 1000, &b"SCHEMA"[..]),
        Reply::NotFound => ("404 Not Found", 0, &[][..]),
    };
    write!(stream, "HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n")?;
    stream.write_all(body)?;
    if matches!(reply, Reply::Stalled) {
        io::copy(&mut stream, &mut io::sink())?;
    }
    Ok(())
}
