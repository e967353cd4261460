//! `file:` URIs and the paths that they name.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_');

/// Gives nothing for another scheme, and for another host unless a path can name one.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    #[cfg(unix)]
    return unix_path(uri).map(|bytes| <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into());
    #[cfg(not(unix))]
    return windows_path(uri).map(PathBuf::from);
}

pub fn from_path(path: &Path) -> String {
    if cfg!(unix) { unix_uri(path.as_os_str().as_encoded_bytes()) } else { windows_uri(&path.to_string_lossy()) }
}

/// The host, which is empty for this machine, and the path. Both are still escaped.
fn split(uri: &str) -> Option<(&str, &str)> {
    let (_, rest) = uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    path.starts_with('/').then_some((if host.eq_ignore_ascii_case("localhost") { "" } else { host }, path))
}

#[cfg(any(unix, test))]
fn unix_path(uri: &str) -> Option<Vec<u8>> {
    let (host, path) = split(uri)?;
    host.is_empty().then(|| percent_decode_str(path).collect())
}

fn unix_uri(path: &[u8]) -> String {
    format!("file://{}", percent_encode(path, ESCAPED))
}

#[cfg(any(not(unix), test))]
fn windows_path(uri: &str) -> Option<String> {
    let (host, path) = split(uri)?;
    let path = if host.is_empty() { path.into() } else { format!("//{host}{path}") };
    let path = percent_decode_str(&path).decode_utf8().ok()?;
    let bare = path.trim_start_matches('/');
    let has_drive = matches!(bare.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    Some(if has_drive { bare } else { &path }.replace('/', r"\"))
}

fn windows_uri(path: &str) -> String {
    let shared = path.strip_prefix(r"\\?\UNC\").map(|rest| format!(r"\\{rest}"));
    let path = shared.as_deref().or(path.strip_prefix(r"\\?\")).unwrap_or(path).replace('\\', "/");
    let start = if path.starts_with("//") { "file:" } else { "file:///" };
    format!("{start}{}", percent_encode(path.as_bytes(), ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unix_paths() {
        let (uri, path) = ("file:///a%20b/%C3%A9%23%25%E9.ll1", b"/a b/\xc3\xa9#%\xe9.ll1");
        assert_eq!((unix_uri(path), unix_path(uri)), (uri.into(), Some(path.into())));
        for uri in ["file:/a", "FILE:///a", "file://LocalHost/a"] {
            assert_eq!(unix_path(uri), Some(b"/a".into()), "{uri}");
        }
        for uri in ["untitled:1", "file://server/share/a", "file://localhost.example/a", "file:a"] {
            assert_eq!(unix_path(uri), None, "{uri}");
        }
    }

    #[test]
    fn windows_paths() {
        for (path, verbatim, uris) in [
            (r"C:\a b\g", r"\\?\C:\a b\g", ["file:///C:/a%20b/g", "file:///C%3A/a%20b/g", "file://C:/a b/g"]),
            (
                r"\\server\share\g",
                r"\\?\UNC\server\share\g",
                ["file://server/share/g", "file:////server/share/g", "file://%73erver/share/g"],
            ),
        ] {
            assert_eq!([windows_uri(path), windows_uri(verbatim)], [uris[0]; 2]);
            assert_eq!(uris.map(|uri| windows_path(uri).unwrap()), [path; 3]);
        }
    }
}
