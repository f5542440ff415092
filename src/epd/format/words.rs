//! A line of EPD, cut into words, quoted strings and semicolons.

use crate::board::spelling::as_typed;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Word(String),
    Quoted(String),
    Semicolon,
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        if let Token::Word(word) = self { Some(word) } else { None }
    }

    pub fn text(&self) -> &str {
        match self {
            Token::Word(text) | Token::Quoted(text) => text,
            Token::Semicolon => ";",
        }
    }
}

/// Word processors turn straight quotes into curly ones.
fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„')
}

/// Old files are padded with NUL bytes, or end in Ctrl-Z.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\0' | '\u{1a}')
}

/// For each number of last characters of `line`, whether they hold an odd number of quotation marks
/// that no backslash escapes.
fn odd_quotes_in_last(line: &[char]) -> Vec<bool> {
    let mut is_odd = vec![false];
    for (shorter, &c) in line.iter().rev().enumerate() {
        is_odd.push(if c == '\\' {
            is_odd[shorter.saturating_sub(1)]
        } else {
            is_odd[shorter] != (c == '"')
        });
    }
    is_odd
}

pub fn split(line: &str) -> Result<Vec<Token>, String> {
    let line: Vec<char> = line.chars().collect();
    let is_odd = odd_quotes_in_last(&line);
    let (mut tokens, mut chars) = (Vec::new(), line.into_iter().peekable());
    while let Some(first) = chars.next() {
        let begins_operation = tokens.last() == Some(&Token::Semicolon);
        if first == '/' && chars.peek() == Some(&'/')
            || begins_operation && matches!(first, '#' | '%')
        {
            // The rest of the line is a comment.
            break;
        } else if first == ';' {
            tokens.push(Token::Semicolon);
        } else if is_quote(first) {
            let mut text = String::new();
            loop {
                match chars.next() {
                    // A backslash escapes a quote, unless that would leave the string open.
                    Some('\\') if chars.peek() == Some(&'"') && is_odd[chars.len() - 1] => {
                        text.extend(chars.next())
                    }
                    Some('\\') => text.push(chars.next_if_eq(&'\\').unwrap_or('\\')),
                    Some(c) if c == '"' || first != '"' && is_quote(c) => break,
                    Some(c) => text.push(c),
                    // An open string that runs over a semicolon, or over what could be the end
                    // of `bm`, `am` or `dm`, may be hiding the answer.
                    None if text.trim_end_matches([';', ' ']).contains(';')
                        || text.contains("m ") =>
                    {
                        return Err("a quotation mark is never closed".to_owned());
                    }
                    None => {
                        text.truncate(text.trim_end_matches([';', ' ']).len());
                        break;
                    }
                }
            }
            tokens.push(Token::Quoted(text));
        } else if !is_space(first) {
            let rest =
                std::iter::from_fn(|| chars.next_if(|&c| !is_space(c) && c != ';' && !is_quote(c)));
            tokens.push(Token::Word([first].into_iter().chain(rest).map(as_typed).collect()));
        }
    }
    Ok(tokens)
}
