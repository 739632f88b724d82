//! Reads users' text files in the encodings that editors and spreadsheets write.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use sha2::{Digest, Sha256};

use super::error::{Error, Result};

/// Reads a whole file, refusing one of more than `max_bytes`.
pub fn read_bytes(path: &Path, max_bytes: u64) -> Result<Vec<u8>> {
    let unreadable = |cause: std::io::Error| {
        Error::input(format!("cannot read the file: {cause}"))
            .in_file(path)
            .with_remedy("check the path; paths inside a case are relative to the case file")
    };
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    let stated_size = file.metadata().map_err(unreadable)?.len();
    if stated_size <= max_bytes {
        file.take(max_bytes + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if stated_size.max(bytes.len() as u64) > max_bytes {
        let limit = max_bytes >> 20;
        return Err(Error::input(format!("the file is larger than the limit of {limit} MiB"))
            .in_file(path)
            .with_remedy("check that this is the file you meant"));
    }
    Ok(bytes)
}

/// Decodes UTF-8 or UTF-16, and otherwise Windows-1252, and ends every line with `\n`.
///
/// Keys and numbers are ASCII in every Windows code page, so the fallback can garble only free
/// text.
pub fn decode(bytes: &[u8]) -> String {
    let (text, _) = encoding_of(bytes).decode_with_bom_removal(bytes);
    text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n")
}

/// Whether [`decode`] has to assume a code page.
pub fn is_in_code_page(bytes: &[u8]) -> bool {
    encoding_of(bytes) == WINDOWS_1252
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (None, [1..=255, 0, _, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, 0, _, ..]) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => WINDOWS_1252,
    }
}

/// The SHA-256 of some bytes, in hexadecimal.
pub fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
