//! The lines of a PGN file, cut into tags, comments, brackets and words.

use crate::board::spelling::as_typed;

#[derive(Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Tag(&'a str, String),
    /// A tag whose value lacks one of its quotation marks, or both.
    LooseTag(&'a str, String),
    /// The beginning of a tag that the line does not end.
    OpenTag(&'a str),
    BadTag,
    /// A comment, or as much of it as stands on one line.
    Comment(&'a str),
    /// The start and the end of a variation.
    Open,
    Close,
    Result(&'static str),
    Word(&'a str),
}

impl Token<'_> {
    /// About how many bytes of the file it took.
    pub fn len(&self) -> usize {
        match self {
            Token::Tag(name, value) | Token::LooseTag(name, value) => name.len() + value.len(),
            Token::Comment(text) | Token::Word(text) => text.len(),
            _ => 1,
        }
    }
}

#[derive(Default)]
pub struct Tokenizer {
    /// A comment in braces has run past the end of a line.
    is_in_comment: bool,
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\0' | '\u{1a}')
}

impl Tokenizer {
    pub fn is_in_comment(&self) -> bool {
        self.is_in_comment
    }

    /// Gives up on an open comment, and returns whether there was one.
    pub fn close_comment(&mut self) -> bool {
        std::mem::take(&mut self.is_in_comment)
    }

    pub fn split<'a>(&mut self, line: &'a str) -> Vec<Token<'a>> {
        let is_escaped = line.starts_with('%') && !self.is_in_comment;
        let (mut rest, mut tokens) = (if is_escaped { "" } else { line }, Vec::new());
        loop {
            rest = rest.trim_start_matches(is_space);
            let Some(first) = rest.chars().next() else { return tokens };
            let (token, after) = match first {
                _ if self.is_in_comment => self.comment(rest),
                '{' => self.comment(&rest[1..]),
                ';' => (Token::Comment(&rest[1..]), ""),
                '(' => (Token::Open, &rest[1..]),
                ')' => (Token::Close, &rest[1..]),
                '[' => tag(rest).unwrap_or_else(|| (unfinished_tag(rest), "")),
                _ => word(rest),
            };
            tokens.push(token);
            rest = after;
        }
    }

    fn comment<'a>(&mut self, text: &'a str) -> (Token<'a>, &'a str) {
        let parts = text.split_once('}');
        self.is_in_comment = parts.is_none();
        let (comment, after) = parts.unwrap_or((text, ""));
        (Token::Comment(comment), after)
    }
}

/// Whether `line` surely begins with a tag. Most that are not in good form might as well be a remark
/// in brackets, such as `[White to move]`.
pub fn starts_with_tag(line: &str) -> bool {
    let line = line.trim_start_matches(is_space);
    let Some((name, value)) = name_of_tag(line) else { return false };
    match tag(line) {
        Some((Token::Tag(..), _)) => true,
        _ => matches!(name, "FEN" | "Variant") || is_well_known(name) && value.starts_with('"'),
    }
}

pub fn is_well_known(name: &str) -> bool {
    ["Event", "Site", "Date", "Round", "White", "Black", "Result", "FEN", "SetUp", "Variant"]
        .contains(&name)
}

/// The name of the tag that `text` starts with, and what follows that.
fn name_of_tag(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('[')?.trim_start();
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_-".contains(c));
    (rest.len() < text.len()).then(|| (&text[..text.len() - rest.len()], rest.trim_start()))
}

/// The tag that `text` starts with, and what follows it. Many programs leave the quotes inside a
/// value unescaped, so it ends at the first quote that a bracket follows.
fn tag(text: &str) -> Option<(Token<'_>, &str)> {
    /// Looking no further than this many possible ends keeps the time for a line linear.
    const MOST_ENDS: usize = 8;
    let (name, rest) = name_of_tag(text)?;
    let Some(rest) = rest.strip_prefix('"') else {
        let (value, after) = rest.split_once(']').filter(|(value, _)| !value.contains('['))?;
        return Some((
            Token::LooseTag(name, value.trim().trim_matches(['\'', '“', '”']).to_owned()),
            after,
        ));
    };
    if let Some((value, after)) = without_closing_quote(rest) {
        return Some((Token::LooseTag(name, value.trim().to_owned()), after));
    }
    let after_bracket = |end: usize| rest[end + 1..].trim_start().strip_prefix(']');
    let mut ends = rest
        .match_indices('"')
        .filter_map(|(end, _)| Some((end, after_bracket(end)?)))
        .take(MOST_ENDS);
    // An escaped quote only ends a value if no other does: a Windows path may end in a backslash.
    let is_escaped = |end: usize| (end - rest[..end].trim_end_matches('\\').len()) % 2 == 1;
    let (end, after) = ends.clone().find(|&(end, _)| !is_escaped(end)).or_else(|| ends.next())?;
    Some((Token::Tag(name, rest[..end].replace("\\\"", "\"").replace("\\\\", "\\")), after))
}

/// The value that `text` begins with and what follows its bracket, if the closing quote is lost: a
/// bracket that closes no other comes before any quote, and ends the line or comes before a tag.
fn without_closing_quote(text: &str) -> Option<(&str, &str)> {
    let mut open = 0;
    let (end, _) = text.char_indices().take_while(|&(_, c)| c != '"').find(|&(_, c)| {
        open += i32::from(c == '[') - i32::from(c == ']');
        open < 0
    })?;
    let after = text[end + 1..].trim_start_matches(is_space);
    let is_last =
        after.is_empty() || name_of_tag(after).is_some_and(|(name, _)| is_well_known(name));
    is_last.then(|| (text[..end].trim_end_matches('”'), after))
}

/// What the rest of a line is, if it starts with a bracket and is no whole tag.
fn unfinished_tag(text: &str) -> Token<'_> {
    if name_of_tag(text).is_some() && !text.trim_end().ends_with(']') {
        Token::OpenTag(text)
    } else {
        Token::BadTag
    }
}

fn word(text: &str) -> (Token<'_>, &str) {
    let end_from = |start: usize| {
        let mut later = text[start..].char_indices().skip(1);
        let end = later.find(|&(_, c)| is_space(c) || "{}();[$*".contains(c));
        end.map_or(text.len(), |(at, _)| start + at)
    };
    let mut end = end_from(0);
    // The brackets of `e8(Q)` are part of the move.
    if let [b'(', piece, b')', ..] | [b'[', piece, b']', ..] = &text.as_bytes()[end..]
        && b"QRBNqrbn".contains(piece)
        && text[..end].ends_with(['1', '8', '='])
    {
        end = end_from(end + 2);
    }
    let token = match text[..end].chars().map(as_typed).collect::<String>().as_str() {
        "1-0" => Token::Result("1-0"),
        "0-1" => Token::Result("0-1"),
        "1/2-1/2" | "½-½" | "1/2" => Token::Result("1/2-1/2"),
        "*" => Token::Result("*"),
        _ => Token::Word(&text[..end]),
    };
    (token, &text[end..])
}
