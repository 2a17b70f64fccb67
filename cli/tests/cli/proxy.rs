//! `fetch` behind a proxy. The proxy is a mock on loopback that connects to nothing, and the
//! mirror's name is one that cannot exist.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc;
use std::thread;

use crate::sandbox::{Ran, Sandbox};

fn fetch_through(proxy: &str) -> Ran {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("fetch ifc4 --mirror http://mirror.invalid");
    for variable in ["ALL_PROXY", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"] {
        command.env_remove(variable).env_remove(variable.to_lowercase());
    }
    Ran::of(command.env("ALL_PROXY", proxy))
}

/// Accepts a SOCKS 5 connection (RFC 1928), and gives the host and the HTTP request that it is for.
fn handshake(mut stream: &TcpStream) -> io::Result<(String, String)> {
    let read = |mut stream: &TcpStream, length: u8| {
        let mut bytes = vec![0; length.into()];
        stream.read_exact(&mut bytes).map(|()| bytes)
    };
    let methods = read(stream, 2)?[1];
    read(stream, methods)?;
    stream.write_all(&[5, 0])?;
    let host_length = read(stream, 5)?[4];
    let host = String::from_utf8_lossy(&read(stream, host_length)?).into_owned();
    read(stream, 2)?;
    stream.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0])?;
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    Ok((host, head.into_iter().next().unwrap_or_default()))
}

#[test]
fn a_socks_proxy_is_used() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let proxy = format!("socks5h://{}", listener.local_addr().unwrap());
    let (sender, requests) = mpsc::channel();
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            sender.send(handshake(&stream).unwrap()).unwrap();
            stream.write_all(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n").unwrap();
        }
    });
    fetch_through(&proxy).fails("status 404");
    let (host, request) = requests.try_recv().unwrap();
    assert_eq!((&*host, &*request), ("mirror.invalid", "GET /ifc4.exp HTTP/1.1"));
}

#[test]
fn a_proxy_that_cannot_be_used_is_refused_without_showing_its_password() {
    for proxy in ["socks6://me:secret@127.0.0.1:1", "not a url"] {
        let ran = fetch_through(proxy).fails("ALL_PROXY is not the URL of a proxy");
        assert!(!ran.errors.contains("secret"));
    }
}
