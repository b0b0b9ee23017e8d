//! Users' names, as text that LaTeX and Markdown show and do not obey.

/// The commands for `α` to `ω`, in the order of Unicode.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho varsigma sigma tau upsilon varphi chi psi omega";

/// For LaTeX's text mode. The preamble defines `\codepoint`.
pub(super) fn latex(text: &str) -> String {
    let letter = |letter: char| match letter {
        _ if letter.is_ascii_alphanumeric() || " ()+*/=,.:-".contains(letter) => letter.to_string(),
        '_' | '%' | '&' | '#' | '$' | '{' | '}' => format!(r"\{letter}"),
        '<' | '>' | '|' => format!(r"\ensuremath{{{letter}}}"),
        '^' => r"\textasciicircum{}".into(),
        '↓' => r"\ensuremath{\downarrow}".into(),
        '↑' => r"\ensuremath{\uparrow}".into(),
        _ if letter.is_ascii_graphic() => format!(r"\texttt{{\symbol{{{}}}}}", letter as u32),
        // LaTeX has no `\omicron`.
        'α'..='ξ' | 'π'..='ω' => {
            let command = GREEK.split(' ').nth(letter as usize - 'α' as usize).unwrap_or_default();
            format!(r"\ensuremath{{\{command}}}")
        }
        _ => format!(r"\codepoint{{{:04X}}}", letter as u32),
    };
    text.chars().map(letter).collect()
}

/// A code span for a cell of a Markdown table.
pub(super) fn code(text: &str) -> String {
    let longest = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", text.replace('|', r"\|"))
}
