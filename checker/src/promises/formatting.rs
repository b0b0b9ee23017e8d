//! `comments`, for `fmt`: what was written between the tokens stays where it was.

use pantograph_spec::{Language, Result as Read};

use super::scan::{Scan, has_blank_line};

/// The numbers of the tokens that `fmt` may neither add nor drop.
fn lasting(scan: &Scan) -> Vec<usize> {
    // The first constructor of a declaration needs no bar.
    let is_optional = |i: usize| match scan.token(i) {
        "|" => i > 0 && scan.token(i - 1) == "=",
        token => token == "(" || token == ")",
    };
    (0..scan.tokens.len()).filter(|&i| !is_optional(i)).collect()
}

/// Checks `fmt` on a text that has the annotations which `fmt` writes. The reason for a failure
/// shows the text with as few of its comments as still fail.
pub(crate) fn check_formatting(language: &Language, text: &str) -> Result<(), String> {
    let format = |text: &str| Ok(language.printer().print(&language.read_program(text)?.term).text);
    let Err(mut fault) = judge(&format, text) else { return Ok(()) };
    let mut text = text.to_owned();
    for i in (0..Scan::of(&text).comments.len()).rev() {
        let shorter = Scan::of(&text).without(i);
        if let Err(still) = judge(&format, &shorter) {
            (text, fault) = (shorter, still);
        }
    }
    let formatted = format(&text).unwrap_or_default();
    Err(format!("{fault}, when `fmt` is given\n{text}\nand prints\n{formatted}"))
}

pub(super) fn judge(format: &dyn Fn(&str) -> Read<String>, text: &str) -> Result<(), String> {
    let formatted = format(text).map_err(|error| format!("the text does not read ({error})"))?;
    let (old, new) = (Scan::of(text), Scan::of(&formatted));
    let (old_tokens, new_tokens) = (lasting(&old), lasting(&new));
    if !old_tokens.iter().map(|&i| old.token(i)).eq(new_tokens.iter().map(|&i| new.token(i))) {
        return Err("the tokens change".into());
    }
    if !old.comments.iter().map(|c| &c.words).eq(new.comments.iter().map(|c| &c.words)) {
        return Err("the comments change, or their order".into());
    }
    for (i, comment) in old.comments.iter().enumerate() {
        let gap = old_tokens.partition_point(|&token| token < comment.gap);
        if gap != new_tokens.partition_point(|&token| token < new.comments[i].gap) {
            return Err(format!("`{}` comes to stand between other tokens", comment.words));
        }
        let line_of_its_own = |scan: &Scan| {
            let (begins, ends) = scan.begins_and_ends_line(i);
            (begins, begins && ends)
        };
        // Once a first parenthesis is dropped, nothing is left to share the line with.
        if line_of_its_own(&old) != line_of_its_own(&new) && (gap > 0 || comment.gap == 0) {
            return Err(format!("`{}` gains or loses a line of its own", comment.words));
        }
    }
    let is_footer_set_off = |scan: &Scan| {
        let spaces = scan.spaces(scan.tokens.len());
        spaces[..spaces.len() - 1].iter().any(|space| has_blank_line(space))
    };
    if new.header().len() < old.header().len()
        || is_footer_set_off(&old) && !is_footer_set_off(&new)
    {
        return Err("the header or the footer is no longer set off as it was".into());
    }
    for (&was, &now) in old_tokens.iter().zip(&new_tokens) {
        if was == 0 || [old.token(was - 1), old.token(was)] != ["in", "let"] {
            continue;
        }
        let lost = |has: fn(&str) -> bool| {
            old.spaces(was).into_iter().any(has) && !new.spaces(now).into_iter().any(has)
        };
        if lost(has_blank_line) {
            return Err("a blank line between definitions goes".into());
        }
        if lost(|space| space.contains('\n')) {
            return Err("a definition no longer begins its line".into());
        }
    }
    match format(&formatted) {
        Ok(again) if again == formatted => Ok(()),
        _ => Err("formatting it again changes it".into()),
    }
}

/// After a `rename` that leaves every token as wide as it was, no token may change its line.
pub(super) fn check_lines(before: &str, after: &str) -> Result<(), String> {
    let (old, new) = (Scan::of(before), Scan::of(after));
    let widths = |scan: &Scan| Vec::from_iter(scan.tokens.iter().map(|token| token.len()));
    let is_as_wide = widths(&old) == widths(&new) && before.is_ascii() && after.is_ascii();
    match is_as_wide && old.tokens != new.tokens {
        true => Err(format!("lines change that the command did not touch, from\n{before}")),
        false => Ok(()),
    }
}
