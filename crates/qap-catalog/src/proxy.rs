//! Choosing a proxy from the environment, as curl and its kin do.

use std::env;
use std::net::IpAddr;

use ipnet::IpNet;
use ureq::Proxy;
use ureq::http::Uri;

/// The proxy for an address: that of its scheme or else `ALL_PROXY`, unless `NO_PROXY` has its
/// host.
///
/// The error names a malformed variable. It leaves out the value, which may hold a password.
pub(crate) fn for_address(uri: &Uri) -> Result<Option<Proxy>, String> {
    let (own_variable, usual_port) = match uri.scheme_str() {
        Some("https") => ("HTTPS_PROXY", 443),
        _ => ("HTTP_PROXY", 80),
    };
    let (host, port) = (uri.host().unwrap_or_default(), uri.port_u16().unwrap_or(usual_port));
    if values_of("NO_PROXY").any(|list| covers(&list, host, port)) {
        return Ok(None);
    }
    for variable in [own_variable, "ALL_PROXY"] {
        if let Some(value) = values_of(variable).next() {
            let malformed = |_| format!("{variable} is not an address such as http://proxy:3128");
            return Proxy::new(value.trim()).map(Some).map_err(malformed);
        }
    }
    Ok(None)
}

/// The values of a variable in upper and in lower case. An empty one counts as unset.
fn values_of(variable: &str) -> impl Iterator<Item = String> {
    let names = [variable.to_owned(), variable.to_ascii_lowercase()];
    names.into_iter().filter_map(|name| env::var(name).ok()).filter(|it| !it.trim().is_empty())
}

/// Whether a list of names, addresses and ranges, parted by commas or spaces, has this host. A name stands for all below
/// it too, and any entry may have a port.
fn covers(list: &str, host: &str, port: u16) -> bool {
    let bare = |host: &str| host.trim_matches(['[', ']', '.']).to_ascii_lowercase();
    let (host, suffix) = (bare(host), format!(":{port}"));
    let address = host.parse::<IpAddr>().ok();
    list.split(|it: char| it == ',' || it.is_whitespace()).filter(|it| !it.is_empty()).any(
        |entry| {
            let is_plain_address = entry.parse::<IpAddr>().is_ok();
            let name = bare(
                entry
                    .strip_suffix(&suffix)
                    .filter(|_| !is_plain_address)
                    .unwrap_or(entry)
                    .trim_start_matches('*'),
            );
            match address {
                _ if entry == "*" => true,
                Some(address) => {
                    name.parse() == Ok(address)
                        || name.parse::<IpNet>().is_ok_and(|range| range.contains(&address))
                }
                None => host == name || host.ends_with(&format!(".{name}")),
            }
        },
    )
}

#[test]
fn names_ranges_and_ports_are_understood() {
    let list = "intra.test , .corp.test 10.0.0.0/8,\tfd00::/8, ::1, 192.168.1.5:8080";
    for host in
        ["intra.test", "A.intra.test", "corp.test", "10.2.3.4", "[fd00::7]", "[::1]", "192.168.1.5"]
    {
        assert!(covers(list, host, 8080), "{host}");
    }
    for host in ["notintra.test", "11.0.0.1", "192.168.1.5", "test"] {
        assert!(!covers(list, host, 443), "{host}");
    }
    assert!(covers("a, *", "any.test", 80) && !covers(" , ", "any.test", 80));
}
