//! Reads the numbers of an MSH file, as text or as bytes.

use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Encoding {
    Ascii,
    Binary { big_endian: bool, size_bytes: usize },
}

pub struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
    pub encoding: Encoding,
    /// The section being read, for messages.
    pub section: String,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0, encoding: Encoding::Ascii, section: String::new() }
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    /// An error at the present place.
    pub fn error(&self, cause: impl AsRef<str>) -> Error {
        let (section, cause) = (&self.section, cause.as_ref());
        let error = match self.encoding {
            Encoding::Ascii => {
                let breaks = self.bytes[..self.position].iter().filter(|&&byte| byte == b'\n');
                Error::input(format!("in ${section}: {cause}")).at_line(breaks.count() + 1)
            }
            _ => Error::input(format!("in ${section}, at byte {}: {cause}", self.position)),
        };
        error.with_remedy("save the mesh again from Gmsh, as MSH 4.1 or 2.2")
    }

    fn truncated(&self) -> Error {
        self.error("the file ends too early; it is truncated")
    }

    /// The next run of characters without white space, or `None` at the end of the file.
    pub fn try_word(&mut self) -> Option<&'a [u8]> {
        self.position = self.bytes.len() - self.rest().trim_ascii_start().len();
        let word = self.rest().split(u8::is_ascii_whitespace).next()?;
        self.position += word.len();
        (!word.is_empty()).then_some(word)
    }

    /// The rest of the line, whose ending is consumed.
    pub fn line(&mut self) -> &'a [u8] {
        let line = self.rest().split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        self.position += line.len();
        line.trim_ascii()
    }

    /// A number that is written as text in either encoding.
    pub fn text<T: std::str::FromStr>(&mut self, expected: &str) -> Result<T> {
        let word = self.try_word().ok_or_else(|| self.truncated())?;
        let number = std::str::from_utf8(word).ok().and_then(|text| text.parse().ok());
        number.ok_or_else(|| match word.starts_with(b"$End") {
            true => self.error("the section holds fewer entries than it declares"),
            false => self.error(format!("expected {expected} but found `{}`", excerpt(word))),
        })
    }

    /// The next `count` bytes, at most eight, as an unsigned number.
    pub fn bits(&mut self, count: usize, big_endian: bool) -> Result<u64> {
        let bytes = self.rest().get(..count).ok_or_else(|| self.truncated())?;
        self.position += count;
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        Ok(if big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) })
    }

    /// The format's `int`.
    pub fn int(&mut self) -> Result<i64> {
        match self.encoding {
            Encoding::Ascii => self.text("a whole number"),
            Encoding::Binary { big_endian, .. } => Ok((self.bits(4, big_endian)? as i32).into()),
        }
    }

    /// The format's `size_t`.
    pub fn size(&mut self) -> Result<u64> {
        match self.encoding {
            Encoding::Ascii => self.text("a count or a tag"),
            Encoding::Binary { big_endian, size_bytes } => self.bits(size_bytes, big_endian),
        }
    }

    pub fn real(&mut self) -> Result<f64> {
        match self.encoding {
            Encoding::Ascii => self.text("a number"),
            Encoding::Binary { big_endian, .. } => Ok(f64::from_bits(self.bits(8, big_endian)?)),
        }
    }

    pub fn skip_reals(&mut self, count: i64) -> Result<()> {
        (0..count).try_for_each(|_| self.real().map(drop))
    }

    /// Reads the line that closes the section.
    pub fn close_section(&mut self) -> Result<()> {
        let word = self.try_word().ok_or_else(|| self.truncated())?;
        match word.strip_prefix(b"$End") == Some(self.section.as_bytes()) {
            true => Ok(()),
            false => Err(self.error(format!(
                "expected $End{} after the declared entries but found `{}`",
                self.section,
                excerpt(word)
            ))),
        }
    }

    /// Moves to the line that closes the section.
    pub fn skip_section(&mut self) -> Result<()> {
        let end = format!("$End{}", self.section);
        let found = self.rest().windows(end.len()).position(|window| window == end.as_bytes());
        self.position += found.ok_or_else(|| self.truncated())?;
        Ok(())
    }
}

/// The start of a word, fit to print.
pub fn excerpt(word: &[u8]) -> String {
    word[..word.len().min(40)].escape_ascii().to_string()
}
