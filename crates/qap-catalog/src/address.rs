//! Web addresses, whose credentials are kept apart so that no message can show them.

use std::fmt;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use percent_encoding::percent_decode_str;
use ureq::http::Uri;

/// A URL without its user name and password, which are never displayed.
#[derive(Clone)]
pub(crate) struct Address {
    /// What comes before the path, such as `https://example.org:8080`.
    origin: String,
    /// The path and the query.
    path: String,
    /// The value of the header `Authorization`, if the URL had credentials.
    pub authorization: Option<String>,
}

impl Address {
    pub fn new(url: &str) -> Self {
        let (scheme, rest) = url.split_once("://").unwrap_or(("http", url));
        let (mut authority, mut path) = split_authority(rest);
        // A password with an unescaped `/`, `?` or `#` seems to end the authority early, and leaves
        // a port that is no number. The authority then goes on past the `@`.
        if !has_valid_port(authority)
            && let Some(at) = rest.rfind('@')
        {
            path = split_authority(&rest[at..]).1;
            authority = &rest[..rest.len() - path.len()];
        }
        let (credentials, host) = match authority.rsplit_once('@') {
            Some((credentials, host)) => (Some(credentials), host),
            None => (None, authority),
        };
        Self {
            origin: format!("{scheme}://{host}").to_ascii_lowercase(),
            path: path.to_owned(),
            authorization: credentials.map(basic_authorization),
        }
    }

    /// The address of a file in the folder that this address names.
    pub fn file(&self, name: &str) -> Self {
        Self { path: format!("{}/{name}", self.path.trim_end_matches('/')), ..self.clone() }
    }

    /// Where a `Location` header leads, by section 5.2 of RFC 3986. The credentials go along only
    /// to the same scheme, host and port.
    pub fn redirected(&self, location: &str) -> Self {
        let location = location.split('#').next().unwrap_or_default();
        let own_path = self.path.split('?').next().unwrap_or_default();
        let has_scheme = location.split(['/', '?']).next().is_some_and(|it| it.ends_with(':'));
        let url = if has_scheme {
            location.to_owned()
        } else if location.starts_with("//") {
            format!("{}:{location}", self.origin.split(':').next().unwrap_or_default())
        } else if location.starts_with('/') {
            format!("{}{location}", self.origin)
        } else if location.starts_with('?') {
            format!("{}{own_path}{location}", self.origin)
        } else {
            let folder = own_path.rsplit_once('/').map_or("", |(folder, _)| folder);
            format!("{}{folder}/{location}", self.origin)
        };
        let mut target = Self::new(&url);
        target.path = without_dot_segments(&target.path);
        if target.authorization.is_none() && target.origin == self.origin {
            target.authorization.clone_from(&self.authorization);
        }
        target
    }

    pub fn to_uri(&self) -> Result<Uri, ureq::Error> {
        self.to_string().parse().map_err(|_| ureq::Error::BadUri(self.to_string()))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.origin, self.path)
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

fn split_authority(text: &str) -> (&str, &str) {
    text.split_at(text.find(['/', '?', '#']).unwrap_or(text.len()))
}

fn has_valid_port(authority: &str) -> bool {
    // The colons of a password and of an IPv6 address come before an `@` and a `]`.
    let end = authority.rsplit(['@', ']']).next().unwrap_or_default();
    end.split_once(':').is_none_or(|(_, port)| port.parse::<u16>().is_ok())
}

/// The header of RFC 7617 for a percent-encoded `user:password`.
fn basic_authorization(credentials: &str) -> String {
    let (user, password) = credentials.split_once(':').unwrap_or((credentials, ""));
    let decoded = Vec::from_iter(percent_decode_str(&format!("{user}:{password}")));
    format!("Basic {}", BASE64_STANDARD.encode(decoded))
}

fn without_dot_segments(path: &str) -> String {
    let (path, query) = path.split_at(path.find('?').unwrap_or(path.len()));
    let mut segments = vec![];
    for segment in path.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => _ = segments.pop(),
            _ => segments.push(segment),
        }
    }
    format!("/{}{query}", segments.join("/"))
}

#[cfg(test)]
mod tests {
    use super::Address;

    #[test]
    fn credentials_are_decoded_and_never_shown() {
        // The expected headers come from `printf 'ann:p@ss/1' | base64`, and likewise for `token:`.
        for (credentials, header) in [
            ("ann:p%40ss%2F1", "Basic YW5uOnBAc3MvMQ=="),
            ("ann:p@ss%2f1", "Basic YW5uOnBAc3MvMQ=="),
            ("ann:p%40ss/1", "Basic YW5uOnBAc3MvMQ=="),
            ("token", "Basic dG9rZW46"),
        ] {
            let address = Address::new(&format!("https://{credentials}@[::1]:8080/data"));
            assert_eq!(address.authorization.as_deref(), Some(header), "{credentials}");
            assert_eq!(format!("{address:?}"), "https://[::1]:8080/data");
        }
        let versioned = Address::new("https://a.test:8080/data@2/").file("x.dat");
        assert_eq!(versioned.to_string(), "https://a.test:8080/data@2/x.dat");
        assert_eq!(versioned.authorization, None);
    }

    #[test]
    fn a_redirect_takes_the_credentials_only_to_the_same_origin() {
        let base = Address::new("https://ann:secret@a.test/b/c/d?q");
        for (location, target, has_credentials) in [
            ("g", "https://a.test/b/c/g", true),
            ("../g?from=http://x/../y#top", "https://a.test/b/g?from=http://x/../y", true),
            ("/./g", "https://a.test/g", true),
            ("?y", "https://a.test/b/c/d?y", true),
            ("https://A.test/g", "https://a.test/g", true),
            ("//b.test/g", "https://b.test/g", false),
            ("http://a.test/g", "http://a.test/g", false),
            ("https://a.test:8443/g", "https://a.test:8443/g", false),
        ] {
            let found = base.redirected(location);
            assert_eq!(found.to_string(), target);
            assert_eq!(found.authorization.is_some(), has_credentials, "{location}");
        }
    }
}
