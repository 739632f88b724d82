//! The channels of a file, and the choice among them.

use super::statements::is_vertical;
use crate::{Error, Result, Warning};

/// A channel of a file that may hold several.
pub struct Channel {
    pub number: usize,
    pub name: String,
    pub is_vertical: bool,
}

impl Channel {
    pub fn new(number: usize, name: &str) -> Self {
        Self { number, name: name.to_owned(), is_vertical: is_vertical(name) }
    }

    pub fn label(&self) -> String {
        if self.name.is_empty() {
            self.number.to_string()
        } else {
            format!("{} ({})", self.number, self.name)
        }
    }

    /// The index of the channel that is asked for, or else of the first horizontal one.
    pub fn choose(
        channels: &[Self],
        wanted: Option<&str>,
        warnings: &mut Vec<Warning>,
    ) -> Result<usize> {
        const MAX_LISTED: usize = 40;
        let list =
            || channels.iter().take(MAX_LISTED).map(Self::label).collect::<Vec<_>>().join(", ");
        let Some(wanted) = wanted else {
            let index = channels.iter().position(|channel| !channel.is_vertical).unwrap_or(0);
            if channels.len() > 1 {
                let message = format!(
                    "channel {} is read, of {}; choose with --channel, or `channel` in a case.",
                    channels[index].number,
                    list()
                );
                warnings.push(Warning::new("record-channel", message));
            }
            return Ok(index);
        };
        let is_named = |channel: &Self| {
            let first_word = channel.name.split([' ', '(', '[']).next().unwrap_or_default();
            [&channel.name, first_word].iter().any(|name| name.eq_ignore_ascii_case(wanted))
        };
        (channels.iter().position(|channel| wanted.parse() == Ok(channel.number)))
            .or_else(|| channels.iter().position(is_named))
            .or_else(|| {
                channels.iter().position(|channel| channel.is_vertical && is_vertical(wanted))
            })
            .ok_or_else(|| {
                Error::input(format!("there is no channel `{wanted}`"))
                    .with_remedy(format!("the file has {}", list()))
            })
    }
}
