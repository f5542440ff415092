//! Text from outside: read within a limit, and shown without its control characters.

use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// `text` with a space for every control character, line separator and direction override, and for
/// the two characters that XML forbids.
pub fn printable(text: &str) -> String {
    text.replace(is_unprintable, " ")
}

fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `value` as one line of JSON, with all that is not [`printable`] escaped.
pub fn json(value: &impl serde::Serialize) -> String {
    let text = serde_json::to_string(value).expect("plain data always serialises");
    text.chars().fold(String::new(), |mut line, c| {
        if is_unprintable(c) {
            line += &format!("\\u{:04x}", u32::from(c))
        } else {
            line.push(c)
        }
        line
    })
}

/// `text` in quotes for a message, cut short if it is long.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 80;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("'{}...'", printable(&text[..end])),
        None => format!("'{}'", printable(text)),
    }
}

/// The columns that tables and help keep within.
pub const WIDTH: usize = 80;

/// `text` after `head`. On a terminal it is wrapped, with its further lines under its first. In a
/// pipe or a file it stays on one line, where a search finds it whole.
pub fn hanging(head: &str, text: &str) -> String {
    if io::stdout().is_terminal() {
        wrapped(head, text)
    } else {
        format!("{head}{text}").trim_end().to_owned()
    }
}

fn wrapped(head: &str, text: &str) -> String {
    let indent = console::measure_text_width(head);
    let options = textwrap::Options::new(WIDTH.saturating_sub(indent).max(8))
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    let lines = textwrap::wrap(text, options).join(&format!("\n{:indent$}", ""));
    format!("{head}{lines}").trim_end().to_owned()
}

/// The end of `text`, within `width` columns. It is the end that tells an id from its neighbours.
pub fn last_columns(text: &str, width: usize) -> String {
    if console::measure_text_width(text) <= width {
        return text.to_owned();
    }
    let starts = text.char_indices().rev().map(|(at, _)| at);
    let start = starts
        .take(width)
        .take_while(|&at| console::measure_text_width(&text[at..]) + 3 <= width)
        .last();
    format!("...{}", &text[start.unwrap_or(text.len())..])
}

/// Opens a text file, or standard input for `-`, as [`decoded`] does.
pub fn open(path: &Path) -> io::Result<Box<dyn BufRead + Send>> {
    Ok(if path == Path::new("-") {
        decoded(io::stdin())
    } else {
        decoded(std::fs::File::open(path)?)
    })
}

/// Opens a file that must be a plain one, since opening a pipe would wait for ever.
pub fn open_plain_file(path: &Path) -> io::Result<std::fs::File> {
    if !std::fs::metadata(path)?.is_file() {
        return Err(io::Error::other("not a file"));
    }
    std::fs::File::open(path)
}

/// `source`, turned into UTF-8 if a byte-order mark names its encoding.
pub fn decoded<'a>(source: impl Read + Send + 'a) -> Box<dyn BufRead + Send + 'a> {
    Box::new(BufReader::new(
        DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(source),
    ))
}

/// One line without its end.
#[derive(Debug, PartialEq, Eq)]
pub struct Line {
    /// Counted from 1.
    pub number: u64,
    pub bytes: Vec<u8>,
    /// The line ran past the limit, and `bytes` is only its beginning.
    pub too_long: bool,
}

impl Line {
    /// The line in the encoding that a browser in western Europe would take it to have. NUL bytes
    /// are padding, and are left out.
    pub fn text(&self) -> String {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let bytes: Vec<u8> = self.bytes.iter().copied().filter(|&byte| byte != 0).collect();
        detector.feed(&bytes, !self.too_long);
        detector.guess(Some(b"fr"), Utf8Detection::Allow).decode(&bytes).0.into_owned()
    }
}

/// Lines that end in LF, CRLF or CR. No more than `limit` bytes of one are held, and an overlong
/// line is yielded at once, before its end is looked for.
pub struct Lines<R> {
    reader: R,
    limit: usize,
    number: u64,
    after_return: bool,
    skipping: bool,
}

impl<R: BufRead> Lines<R> {
    pub fn new(reader: R, limit: usize) -> Lines<R> {
        Lines { reader, limit, number: 0, after_return: false, skipping: false }
    }

    fn read(&mut self) -> io::Result<Option<Line>> {
        let mut bytes = Vec::new();
        loop {
            let buffer = match self.reader.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                other => other?,
            };
            if buffer.is_empty() && bytes.is_empty() {
                return Ok(None);
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let ended = end.is_some() || buffer.is_empty();
            let taken = end.unwrap_or(buffer.len());
            if !self.skipping {
                bytes.extend_from_slice(&buffer[..taken]);
            }
            let ending = buffer.get(taken).copied();
            self.reader.consume(taken + usize::from(end.is_some()));
            let too_long = bytes.len() > self.limit;
            let follows_return = ending.is_some()
                && std::mem::replace(&mut self.after_return, ending == Some(b'\r'));
            if follows_return
                && ending == Some(b'\n')
                && !self.skipping
                && bytes.iter().all(|&byte| byte == 0)
            {
                bytes.clear();
            } else if self.skipping {
                self.skipping = !ended;
            } else if ended || too_long {
                self.skipping = !ended;
                self.number += 1;
                bytes.truncate(self.limit);
                return Ok(Some(Line { number: self.number, bytes, too_long }));
            }
        }
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = io::Result<Line>;
    fn next(&mut self) -> Option<io::Result<Line>> {
        self.read().transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_line_end_and_any_buffer_size() {
        let input = b"o\0ne\r\0\ntwo\rcaf\xe9\n\nmuch too long\r\nlast";
        for capacity in 1..12 {
            let lines = Lines::new(io::BufReader::with_capacity(capacity, &input[..]), 5);
            let lines: Vec<Line> = lines.map(Result::unwrap).collect();
            let texts: Vec<String> = lines.iter().map(Line::text).collect();
            assert_eq!(texts, ["one", "two", "café", "", "much ", "last"]);
            assert!(lines.iter().all(|line| line.too_long == (line.number == 5)));
        }
    }

    #[test]
    fn an_endless_line_is_refused_without_reading_it_all() {
        let mut lines = Lines::new(io::BufReader::new(io::repeat(b'x')), 100);
        assert!(lines.next().unwrap().unwrap().too_long);
    }

    #[test]
    fn control_characters_never_pass() {
        assert_eq!(quote("a\u{1b}[2J\nb"), "'a [2J b'");
        assert_eq!(printable("a\u{fffe}b\u{ffff}"), "a b ");
    }

    #[test]
    fn wrapped_lines_stand_under_the_first() {
        let text = wrapped("head ", &"word ".repeat(20));
        assert_eq!(
            text.lines().collect::<Vec<_>>(),
            [format!("head{}", " word".repeat(15)), format!("    {}", " word".repeat(5))]
        );
    }
}
