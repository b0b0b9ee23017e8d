//! A long file of ordinary definitions, and small edits of it in the browser editor.

use serde_json::json;

use crate::tab::Tab;

const LINES_EACH: usize = 8;

/// About this many lines, already formatted. Each definition calls the one before.
pub fn program(lines: usize) -> String {
    let count = lines / LINES_EACH;
    let definition = |i: usize| {
        let before = i.saturating_sub(1);
        format!(
            "-- Step {i}.
let step{i} : Int -> List Int -> List Int =
  fun limit : Int => fun items : List Int =>
    match items with
    | nil => nil
    | cons item rest =>
      if item < limit then cons (item + {i}) rest else step{before} limit rest
in
"
        )
    };
    format!("{}step{} 1 (cons 2 nil)\n", String::from_iter((0..count).map(definition)), count - 1)
}

/// Something to type at a point of a definition.
pub struct Typing {
    pub name: &'static str,
    line: usize,
    byte: usize,
    text: &'static str,
}

pub const TYPINGS: [Typing; 5] = [
    Typing { name: "replace a term", line: 6, byte: 16, text: "42" },
    Typing { name: "wrap a term", line: 6, byte: 9, text: "@ * 2" },
    Typing { name: "add a parameter", line: 2, byte: 2, text: "fun flag : Bool => @" },
    Typing { name: "rename a definition", line: 1, byte: 4, text: "renamed" },
    Typing { name: "add a definition", line: 1, byte: 0, text: "let extra = ? in @" },
];

/// The first line of the definition that is edited, nine tenths of the way down.
pub fn edited_line(lines: usize) -> usize {
    lines / LINES_EACH * 9 / 10 * LINES_EACH
}

impl Typing {
    pub fn click(&self, tab: &mut Tab, lines: usize) {
        let at = json!({ "line": edited_line(lines) + self.line, "byte": self.byte });
        assert_eq!(tab.act(json!({ "do": "click", "at": at })), None);
    }

    /// Asks for the list that typing opens, as the page does before the edit is accepted.
    pub fn list(&self, tab: &Tab) {
        let reply = tab.ask("offers", json!({ "text": self.text, "choice": 0 }));
        assert!(reply["preview"].is_object(), "{}: {reply}", self.name);
    }

    pub fn accept(&self, tab: &mut Tab) {
        assert_eq!(tab.accept(self.text), None, "{}", self.name);
    }
}
