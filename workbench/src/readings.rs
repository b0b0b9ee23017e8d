//! What typed text can mean at the cursor. The editor decides which readings are well typed.

use pantograph_engine::AnyEditor;
use pantograph_spec::{Command, Diff, FormId, Name, NodeId, Place, brief};
use serde::Serialize;

use crate::cursor::{Cursor, Part};
use crate::printout::Printout;
use crate::session::Session;
use crate::wording::Refusal;

#[derive(Clone, Serialize)]
pub struct Offer {
    verb: &'static str,
    label: String,
    r#type: String,
    #[serde(skip)]
    pub command: Command,
    /// Whether it comes from the editor's list, and not from what was typed.
    #[serde(skip)]
    pub is_stock: bool,
}

impl Offer {
    /// It is only for the list: accepting a comment is no command.
    pub fn comment(text: &str) -> Offer {
        let (label, r#type) = (brief(text.trim()), "above this line".into());
        Offer { verb: "note", label, r#type, command: Command::Undo, is_stock: false }
    }
}

/// Every reading that works, the likeliest first; or why the first one failed.
pub fn find(session: &mut Session, cursor: Cursor, text: &str) -> Result<Vec<Offer>, Refusal> {
    let (printout, place) = (&session.printout(), session.place(cursor.outer()));
    let mut finder = Finder { session, printout, cursor, place, offers: vec![], fault: None };
    match cursor.part {
        Part::Name(binder) => finder.names(binder, text.trim()),
        Part::Annotation => finder.types(text.trim()),
        _ => finder.terms(text.trim())?,
    }
    match finder.offers.is_empty() {
        true => Err(finder.fault.unwrap_or("nothing fits here".into())),
        false => Ok(finder.offers),
    }
}

/// The term that an edit at the cursor has made.
pub fn result(editor: &AnyEditor, before: &Printout, cursor: Cursor) -> NodeId {
    let mut kept = before.lineage(cursor.outer()).map(|node| Place::Node(before.id(node)));
    let root = || editor.find(&Place::Path(vec![])).expect("every program has a root");
    let node = kept.find_map(|place| editor.find(&place).ok()).unwrap_or_else(root);
    let new_parent =
        |&node: &NodeId| Some(editor.parent(node)?.0).filter(|&it| before.find(it).is_none());
    std::iter::successors(Some(node), new_parent).last().unwrap_or(node)
}

struct Finder<'a> {
    session: &'a mut Session,
    printout: &'a Printout,
    cursor: Cursor,
    place: Place,
    offers: Vec<Offer>,
    /// Why the first reading failed.
    fault: Option<Refusal>,
}

impl Finder<'_> {
    /// Offers a command if it would succeed.
    fn attempt(&mut self, verb: &'static str, label: &str, command: Command) -> Option<&mut Offer> {
        if let Some(known) = self.offers.iter().position(|offer| offer.command == command) {
            return self.offers.get_mut(known);
        }
        let ty = self.session.history.editor().preview(&command, |editor| {
            editor.node(&result(editor, self.printout, self.cursor).into()).map(|it| brief(&it.ty))
        });
        let r#type =
            ty.and_then(|ty| ty).map_err(|error| self.fault.get_or_insert(error.into())).ok()?;
        self.offers.push(Offer { verb, label: brief(label), r#type, command, is_stock: false });
        self.offers.last_mut()
    }

    fn names(&mut self, binder: usize, text: &str) {
        let name =
            Name::new(text.strip_prefix('`').and_then(|it| it.strip_suffix('`')).unwrap_or(text));
        let binders = &self.printout.term(self.cursor.node).binders;
        let command =
            Command::Rename(self.place.clone(), (binders.len() > 1).then_some(binder), name);
        if name.as_str().is_empty() {
            self.fault = Some("type a name".into());
        } else if let Some(offer) = self.attempt("rename", &name.to_string(), command) {
            offer.r#type = brief(&binders[binder].ty);
        }
    }

    /// A type, a type around the present one, or a diff; then each with its last word completed.
    fn types(&mut self, text: &str) {
        let (printout, node) = (self.printout, self.cursor.node);
        let present = format!("({})", printout.text(printout.extent(node, Part::Annotation)));
        let stem = text.trim_end_matches(char::is_alphanumeric);
        let named =
            printout.language.types().iter().map(|(name, n)| format!("{name}{}", " ?".repeat(*n)));
        let words = ["Int", "Bool", "List ?", "? -> @"].map(String::from).into_iter().chain(named);
        let typed = text[stem.len()..].to_lowercase();
        let words = words.filter(|word| word.to_lowercase().starts_with(&typed));
        let completed = words.map(|word| match typed.is_empty() && !stem.is_empty() {
            true => format!("{stem} {word}"),
            false => format!("{stem}{word}"),
        });
        for label in [text.to_owned()].into_iter().chain(completed).filter(|it| !it.is_empty()) {
            let written = label.replace('@', &present);
            if printout.term(node).binders[0].ty.unknowns_below() > 0 && written != "?" {
                self.solve(&label, &written);
            }
            let diff = printout
                .language
                .read_type(&written)
                .map(|ty| brief(Diff::smallest(&printout.term(node).binders[0].ty, &ty)));
            let (verb, command) = match diff {
                Err(_) if written.contains(['[', '/']) => {
                    ("diff", Command::Annotate(self.place.clone(), written))
                }
                _ => ("retype", Command::Retype(self.place.clone(), written)),
            };
            if let Some(offer) = self.attempt(verb, &label, command) {
                offer.r#type = diff.unwrap_or_default();
            }
        }
    }

    /// Settles the unknowns of an annotation wherever they occur, by stating a term's type.
    fn solve(&mut self, label: &str, ty: &str) {
        let node = self.cursor.node;
        let command = match self.printout.term(node).is(FormId::LET) {
            true => Command::Insert(self.session.place(node + 1), format!("(@ : {ty})")),
            false => Command::Insert(self.place.clone(), format!("(@ : ({ty}) -> ?)")),
        };
        let fault = self.fault.take();
        if let Some(offer) = self.attempt("solve", label, command) {
            offer.r#type.clear();
        }
        self.fault = fault;
    }

    /// The entries with just this name, the text as it stands, and the entries that it begins.
    fn terms(&mut self, text: &str) -> Result<(), Refusal> {
        let is_hole = self.printout.term(self.cursor.outer()).is(FormId::HOLE);
        if is_hole && self.cursor.part == Part::Term {
            // The editor's list only fills a hole.
            for form in
                ["fun x => @", "let x = ? in @"].into_iter().filter(|it| it.starts_with(text))
            {
                self.wrap(form).into_iter().for_each(|offer| offer.is_stock = true);
            }
        }
        let listed = self.session.completions(self.cursor.outer(), text)?;
        let stock =
            listed.iter().filter(|it| it.label.starts_with(text)).filter_map(|completion| {
                let place = self.place.clone();
                let (verb, label, command) = match &completion.command {
                    Command::Fill(_, it) => ("fill", brief(it), Command::Fill(place, it.clone())),
                    Command::Insert(_, it) => {
                        ("wrap", brief(it), Command::Insert(place, it.clone()))
                    }
                    _ => return None,
                };
                let offer =
                    Offer { verb, label, r#type: brief(&completion.ty), command, is_stock: true };
                Some((completion.label == text, offer))
            });
        let (exact, begun): (Vec<_>, Vec<_>) = stock.partition(|(is_exact, _)| *is_exact);
        self.offers.extend(exact.into_iter().map(|(_, offer)| offer));
        if !text.is_empty() {
            self.readings(text, is_hole);
        }
        self.offers.extend(begun.into_iter().map(|(_, offer)| offer));
        Ok(())
    }

    fn readings(&mut self, text: &str, is_hole: bool) {
        if text.contains('@') && self.wrap(text).is_some() {
            return;
        }
        let atom = if text.contains([' ', '-']) { format!("({text})") } else { text.into() };
        let is_whole = match is_hole {
            true => self.fill(text).is_some(),
            false => {
                let replace = Command::Replace(self.place.clone(), text.into());
                // If no reading works, the fault of the text by itself says most.
                let fault = self.session.history.editor().preview(&replace, |_| ()).err();
                self.fault = self.fault.take().or(fault.map(Refusal::from));
                // People in the study typed an argument with the cursor on its function (§6).
                let applies = self.wrap(&format!("@ {atom}")).is_some();
                if text.starts_with('-') {
                    self.wrap(&format!("@ {text}"));
                }
                let replaced = self.attempt("replace", text, replace).is_some();
                self.wrap(&format!("{atom} @")).is_some() || applies || replaced
            }
        };
        if is_whole || !self.offers.is_empty() {
            return;
        }
        for begun in [text.into(), format!("@ {text}")] {
            for finished in self.printout.language.finishings(&begun) {
                // The term at the cursor goes into the last part that was missing.
                let last =
                    finished.rfind('?').filter(|&at| at >= begun.len() && !begun.contains('@'));
                let mut context = finished.clone();
                last.into_iter().for_each(|at| context.replace_range(at..=at, "@"));
                match self.cursor.part {
                    Part::Inside => self.fill(&finished.replace('@', "?")),
                    _ => self.wrap(&context),
                };
            }
            if !self.offers.is_empty() {
                return;
            }
        }
    }

    fn wrap(&mut self, context: &str) -> Option<&mut Offer> {
        self.attempt("wrap", context, Command::Insert(self.place.clone(), context.into()))
    }

    fn fill(&mut self, term: &str) -> Option<&mut Offer> {
        self.attempt("fill", term, Command::Fill(self.place.clone(), term.into()))
    }
}
