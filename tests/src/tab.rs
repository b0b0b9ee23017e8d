//! A browser tab, as far as the workbench can tell.

use serde_json::{Value, json};

/// What answers a tab: a workbench, or a server in front of one.
pub trait Backend {
    fn ask(&self, name: &str, request: Value) -> Value;

    /// Opens an example, or for `""` the user's program.
    fn tab(&self, document: &str) -> Tab<'_>
    where
        Self: Sized,
    {
        let mut tab =
            Tab { backend: self, document: document.into(), view: json!({}), held: json!(null) };
        tab.act(json!({ "do": "look" }));
        tab
    }
}

pub struct Tab<'a> {
    backend: &'a dyn Backend,
    document: String,
    pub view: Value,
    pub held: Value,
}

impl Tab<'_> {
    /// A request about this tab's document, as it last saw it.
    #[track_caller]
    pub fn ask(&self, route: &str, mut request: Value) -> Value {
        request["document"] = json!(self.document);
        (request["revision"], request["cursor"]) =
            (self.view["revision"].clone(), self.view["cursor"].clone());
        self.backend.ask(route, request)
    }

    /// Gives the reason if the action is refused.
    #[track_caller]
    pub fn act(&mut self, action: Value) -> Option<String> {
        let viewport = json!({ "top": 0, "rows": 400 });
        self.view =
            self.ask("view", json!({ "action": action, "held": self.held, "viewport": viewport }));
        self.view["refusal"]["message"].as_str().map(String::from)
    }

    /// Types a term into the next hole.
    pub fn fill(&mut self, text: &str) -> Option<String> {
        self.act(json!({ "do": "go", "motion": "next-mark" }));
        self.accept(text)
    }

    pub fn accept(&mut self, text: &str) -> Option<String> {
        self.act(json!({ "do": "accept", "text": text, "choice": 0 }))
    }

    pub fn go(&mut self, motion: &str) {
        assert_eq!(self.act(json!({ "do": "go", "motion": motion })), None);
    }

    /// Clicks on the first line, where `word` first stands.
    pub fn click(&mut self, word: &str) {
        let at = json!({ "line": 0, "byte": self.text().find(word).unwrap() });
        assert_eq!(self.act(json!({ "do": "click", "at": at })), None);
    }

    /// Does an action that takes no arguments.
    pub fn press(&mut self, verb: &str) -> Option<String> {
        self.act(json!({ "do": verb }))
    }

    pub fn text(&self) -> String {
        self.ask("text", json!({}))["text"].as_str().unwrap().into()
    }
}
