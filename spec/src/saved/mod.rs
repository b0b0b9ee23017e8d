//! The JSON that the editor of the paper's authors saves.

/// Whether a text is a program saved by the authors' editor. It opens with `{"`, which no
/// program in the text syntax does.
pub fn is_saved(text: &str) -> bool {
    let is_space = |c: char| c.is_whitespace() || c == '\u{feff}';
    let inside = text.trim_start_matches(is_space).strip_prefix('{');
    inside.is_some_and(|rest| rest.trim_start_matches(is_space).starts_with('"'))
}
