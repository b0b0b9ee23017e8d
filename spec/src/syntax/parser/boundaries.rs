//! What only a state has: boundaries, and `?new`.

use super::{Open, Parser};
use crate::error::brief;
use crate::syntax::lexer::{Lexer, Token, syntax};
use crate::syntax::types::TypeReader;
use crate::syntax::written::{Kind, Syntax, WrittenBoundary, WrittenEntry};
use crate::{Diff, FormId, Language, Name, Result, Role, VarChange};

const SHAPE: &str = "a boundary is `↓{t}[Δ ⊢ δ]`, or in ASCII `down{t}[Δ |- δ]`";
const ENTRIES: &str = "a context diff is `id`, or a list of `x : δ`, `+x : A` and `-x : A`";

/// Reads a whole state, without its comments.
pub(crate) fn parse_state(language: &Language, text: &str) -> Result<Syntax> {
    let mut lexer = Lexer::new(text)?;
    let (declared, _) = super::declarations::prelude(language, &mut lexer)?;
    let mut parser = Parser::new(&declared, lexer);
    parser.reads_state = true;
    parser.finish()?;
    if !declared.shares_declarations(language) {
        parser.syntax.prelude = declared.prelude(false);
    }
    Ok(parser.syntax)
}

impl Parser<'_> {
    /// As [`Parser::begin_term`]. `None` if what begins here could begin a program too.
    pub(super) fn begin_state(&mut self, start: u32) -> Result<Option<bool>> {
        if self.lexer.is_new_argument() {
            self.lexer.advance()?;
            self.lexer.advance()?;
            self.push(Kind::Form(FormId::HOLE), start, 0)?;
            self.syntax.new_arguments.insert(self.syntax.last());
            return Ok(Some(true));
        }
        let arrow = ["↓", "↑"].into_iter().find(|arrow| self.lexer.is(arrow));
        let Some(word) = self.lexer.boundary_word() else {
            let Some(arrow) = arrow else { return Ok(None) };
            return Err(syntax(format!("`{arrow}` needs a `{{`")).at(self.lexer.span).help(SHAPE));
        };
        let roles = [Role::Rise, Role::Seek, Role::Echo, Role::Fall];
        let role = roles.into_iter().find(|role| role.name() == word);
        let is_up = arrow.map_or(role.map_or(word == "up", Role::is_up), |arrow| arrow == "↑");
        if arrow.is_some() && !word.is_empty() {
            self.lexer.advance()?;
            if role.is_none_or(|role| role.is_up() != is_up) {
                let roles = if is_up { "`rise` or `echo`" } else { "`fall` or `seek`" };
                return Err(self.lexer.expected(&format!("the role {roles}")));
            }
        }
        self.lexer.advance()?;
        self.open(Open::Boundary(is_up, role), start)?;
        self.lexer.expect("{").map(|()| Some(false))
    }

    /// From the `}` of a boundary to its end.
    pub(super) fn close_boundary(
        &mut self,
        is_up: bool,
        role: Option<Role>,
        start: u32,
    ) -> Result<()> {
        self.expect("}", "{", start)?;
        self.lexer.expect("[").map_err(|error| error.help(SHAPE))?;
        let entries = self.context_diff().map_err(|error| error.or_help(ENTRIES))?;
        self.lexer.expect("|-").map_err(|error| error.help(SHAPE))?;
        let ty = self.diff_or_id()?;
        self.lexer.expect("]").map_err(|error| error.help(SHAPE))?;

        // A variable that is in scope only inside the boundary has no other binder.
        let mut binders = Vec::new();
        for entry in &entries {
            if let (None, Some(inside)) = entry.types(is_up) {
                if entry.skip > 0 {
                    let name = brief(entry.name);
                    let message = format!("`{name}` is new inside this boundary, so it has no `#`");
                    return Err(syntax(message).at(entry.span));
                }
                binders.push((entry.name, Some(self.syntax.add_type(inside, entry.span)?)));
            }
        }
        let number = self.syntax.boundaries.len() as u32;
        self.syntax.boundaries.push(WrittenBoundary { is_up, role, entries, ty });
        self.start = start;
        self.syntax.push(Kind::Boundary(number), self.since(start), 1, &binders)
    }

    fn context_diff(&mut self) -> Result<Vec<WrittenEntry>> {
        let mut entries = Vec::new();
        loop {
            entries.extend(self.entry()?);
            if !self.lexer.eat(",")? {
                return Ok(entries);
            }
        }
    }

    /// `None` for the paper's `id`, which stands for the variables that are not listed.
    fn entry(&mut self) -> Result<Option<WrittenEntry>> {
        let start = self.lexer.span.start;
        let adds = self.lexer.eat("+")?;
        let removes = !adds && self.lexer.eat("-")?;
        let name = self.lexer.name("`id` or a variable")?;
        let is_variable = adds || removes || self.lexer.is(":") || self.lexer.is("#");
        if name.as_str() == "id" && !is_variable {
            return Ok(None);
        }
        let skip = match self.lexer.eat("#")? {
            true => self.lexer.number("the number of binders to skip")?,
            false => 0,
        };
        self.lexer.expect(":")?;
        let change = match (adds, removes) {
            (true, _) => Some(VarChange::Add(self.counted(false)?.source())),
            (_, true) => Some(VarChange::Remove(self.counted(false)?.source())),
            _ => self.diff_or_id()?.map(VarChange::Retype),
        };
        Ok(Some(WrittenEntry { name, skip, change, span: self.since(start) }))
    }

    /// `None` for `id`.
    fn diff_or_id(&mut self) -> Result<Option<Diff>> {
        // A language file may have a type of that name, with which a diff can begin.
        let after = self.lexer.source[self.lexer.span.end as usize..].trim_start();
        let is_type = |name: Name| self.language.types().iter().any(|(it, _)| *it == name);
        let is_id = matches!(self.lexer.token, Token::Word(name) if name.as_str() == "id"
            && (!is_type(name) || after.starts_with([']', ',', '|', '⊢'])));
        if is_id { self.lexer.advance().map(|()| None) } else { self.counted(true).map(Some) }
    }

    /// A diff, or the identity of a type. It counts towards the limit on annotations.
    fn counted(&mut self, is_diff: bool) -> Result<Diff> {
        let span = self.lexer.span;
        let mut reader = TypeReader::new(&mut self.lexer, self.language.types(), &mut self.metas);
        let diff = if is_diff { reader.diff()? } else { Diff::Id(reader.ty()?) };
        self.syntax.add_type(diff.source(), span)?;
        if !diff.is_identity() {
            self.syntax.add_type(diff.target(), span)?;
        }
        Ok(diff)
    }
}
