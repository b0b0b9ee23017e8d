//! The declarations of data types that open a program.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::gaps::{Found, Gap};
use crate::calculus::language::data::{Notes, check_counts};
use crate::remarks::{Anchor, Offset};
use crate::syntax::lexer::{Lexer, Token, syntax};
use crate::syntax::types::{Metas, TypeReader};
use crate::{Constructor, DataType, Field, FormId, Language, Name, Result, Span, brief, limits};

pub(super) const SHAPE: &str =
    "a declaration is `data Tree A = leaf | node (Tree A) A (Tree A) in`";

/// Whether a declaration starts here. `data` is no keyword, but no term goes on with words and `=`.
fn starts_declaration(lexer: &Lexer) -> bool {
    let mut ahead = lexer.ahead();
    if ahead.eat_word("data") != Ok(true) {
        return false;
    }
    while matches!(ahead.token, Token::Word(_)) {
        if ahead.advance().is_err() {
            return true;
        }
    }
    ahead.is("=")
}

/// Reads the declarations at the start of a text. Gives the language with them, and the comments
/// that are the file's header or come before its term.
pub(super) fn prelude(language: &Language, lexer: &mut Lexer) -> Result<(Language, Vec<Found>)> {
    if !starts_declaration(lexer) {
        return Ok((language.clone(), vec![]));
    }
    let mut reader = Reader::new(language, &[]);
    reader.types.extend(heads(lexer.ahead()));
    let mut list = Vec::new();
    while starts_declaration(lexer) {
        let start = lexer.span;
        lexer.advance()?;
        let mut data = reader.data_type(lexer, start.start, &list)?;
        data.is_broken |= lexer.on_new_line;
        let end = lexer.span;
        if !lexer.eat("in")? {
            return Err(lexer.expected("`|` or `in`").help(SHAPE));
        }
        reader.parts.push(end);
        data.has_blank_line = lexer.on_new_line && lexer.after_blank_line();
        list.push(data);
        check_counts(&list).map_err(|error| error.at(start))?;
    }
    keep_numbers(language, &mut list);
    // The declarations hold their comments, whose places can be counted only once they are known.
    let comments = match lexer.comments.is_empty() {
        true => vec![],
        false => reader.share_comments(&language.declaring(list.clone())?, lexer, &mut list)?,
    };
    Ok((language.declaring(list)?, comments))
}

/// The name and the number of parameters of each type, so that a field may mention a later one.
fn heads(mut ahead: Lexer) -> Vec<(Name, usize)> {
    let mut heads = Vec::new();
    while heads.len() <= limits::DATA_TYPES && starts_declaration(&ahead) {
        let mut words = Vec::new();
        while let (Ok(()), Token::Word(name)) = (ahead.advance(), ahead.token) {
            words.push(name);
        }
        heads.extend(words.first().map(|&name| (name, (words.len() - 1).min(limits::RULE_WIDTH))));
        // After a missing `in`, the next declaration is still found.
        while !ahead.is("in") && ahead.token != Token::End && !starts_line_of_data(&ahead) {
            if ahead.advance().is_err() {
                return heads;
            }
        }
        if ahead.eat("in").is_err() {
            break;
        }
    }
    heads
}

fn starts_line_of_data(lexer: &Lexer) -> bool {
    lexer.on_new_line && lexer.text() == "data" && matches!(lexer.peek(), Token::Word(_))
}

/// Gives each row the number that its namesake has in `language`, so that printing a program and
/// reading it again gives the same term.
fn keep_numbers(language: &Language, list: &mut [DataType]) {
    for data in list {
        let earlier = language.data_types().iter().find(|it| it.name == data.name);
        data.matcher = earlier.map_or(FormId::NEW, |it| it.matcher);
        for constructor in &mut data.constructors {
            constructor.id = language.named(constructor.name).unwrap_or(FormId::NEW);
        }
    }
}

/// Reads the parts of declarations.
pub(crate) struct Reader<'a> {
    language: &'a Language,
    types: Vec<(Name, usize)>,
    constructors: FxHashSet<Name>,
    /// The text of each head, constructor, field and `in`, in order.
    parts: Vec<Span>,
    /// Which of those are fields.
    fields: FxHashSet<usize>,
}

impl<'a> Reader<'a> {
    /// For a program that declares `others` too.
    pub fn new(language: &'a Language, others: &[DataType]) -> Reader<'a> {
        let mut types = language.undeclared().types().to_vec();
        types.extend(others.iter().map(|it| (it.name, it.parameters.len())));
        let constructors =
            others.iter().flat_map(|it| &it.constructors).map(|it| it.name).collect();
        Reader { language, types, constructors, parts: vec![], fields: FxHashSet::default() }
    }

    /// From the type's name to the end of its last constructor.
    pub fn data_type(
        &mut self,
        lexer: &mut Lexer,
        start: u32,
        others: &[DataType],
    ) -> Result<DataType> {
        let span = lexer.span;
        let name = lexer.name("the name of the type").map_err(|error| error.or_help(SHAPE))?;
        let others = others.iter().map(|it| it.name);
        self.language.check_type_name(name, others).map_err(|error| error.at(span))?;
        let mut data = DataType {
            name,
            parameters: vec![],
            constructors: vec![],
            matcher: FormId::NEW,
            notes: Default::default(),
            is_broken: false,
            has_blank_line: false,
        };
        while let Token::Word(parameter) = lexer.token {
            let known = self.types.iter().map(|(name, _)| *name).chain([name]);
            let checked = match data.parameters.contains(&parameter) {
                true => Err(syntax(format!("there is a parameter `{}` already", brief(parameter)))),
                false => self.language.check_type_name(parameter, known),
            };
            data.parameters.push(parameter);
            checked.and_then(|()| data.check_limits()).map_err(|error| error.at(lexer.span))?;
            lexer.advance()?;
        }
        lexer.expect("=").map_err(|error| error.help(SHAPE))?;
        self.parts.push(Span { start, end: lexer.previous_end });
        if self.types.iter().all(|(known, _)| *known != name) {
            self.types.push((name, data.parameters.len()));
        }
        while data.constructors.is_empty() || lexer.is("|") {
            data.is_broken |= lexer.on_new_line;
            self.constructor(lexer, &mut data)?;
        }
        Ok(data)
    }

    /// Adds a constructor, with its bar if it has one, to a type.
    pub fn constructor(&mut self, lexer: &mut Lexer, data: &mut DataType) -> Result<()> {
        let start = lexer.span.start;
        lexer.eat("|")?;
        let span = lexer.span;
        let name = lexer.name("a constructor").map_err(|error| error.or_help(SHAPE))?;
        let is_declared = !self.constructors.insert(name);
        self.language.check_constructor_name(name, is_declared).map_err(|error| error.at(span))?;
        self.parts.push(Span { start, end: span.end });
        let (id, fields, notes) = (FormId::NEW, vec![], Notes::default());
        data.constructors.push(Constructor { id, name, fields, shape: Arc::new(()), notes });
        data.check_limits().map_err(|error| error.at(span))?;
        let metas = &mut Metas::Parameters(data.parameters.clone());
        while matches!(lexer.token, Token::Word(_) | Token::Symbol("("))
            && !starts_line_of_data(lexer)
        {
            let (start, is_of) = (lexer.span.start, lexer.text() == "of");
            let ty = TypeReader::new(lexer, &self.types, metas).argument();
            let ty = ty.map_err(|error| if is_of { error.help(SHAPE) } else { error })?;
            let span = Span { start, end: lexer.previous_end };
            self.fields.insert(self.parts.len());
            self.parts.push(span);
            let last = data.constructors.last_mut().expect("it has just been pushed");
            last.fields.push(Field { ty, notes: Notes::default() });
            data.check_limits().map_err(|error| error.at(span))?;
        }
        match lexer.token {
            Token::Symbol("->") => {
                Err(lexer.expected("a field").help("a function type goes in parentheses here"))
            }
            Token::Symbol("?") | Token::Unknown(_) => {
                Err(syntax("the type of a field cannot be unknown").at(lexer.span))
            }
            _ => Ok(()),
        }
    }

    /// Gives each comment that the lexer has passed to the part on whose line it stands, or else to
    /// the next. Returns those that are left for the term.
    fn share_comments(
        &self,
        language: &Language,
        lexer: &mut Lexer,
        list: &mut [DataType],
    ) -> Result<Vec<Found>> {
        let mut notes = Vec::new();
        for DataType { notes: [head, end], constructors, .. } in list {
            notes.push(head);
            for Constructor { notes: own, fields, .. } in constructors {
                notes.push(own);
                notes.extend(fields.iter_mut().map(|field| &mut field.notes));
            }
            notes.push(end);
        }
        let remarks = |found: Vec<Found>| found.into_iter().map(|(_, remark)| remark);
        let placed =
            |found: Vec<Found>, anchor| found.into_iter().map(move |(at, it)| (at, it.at(anchor)));
        let (mut left, mut counted) = (Vec::new(), (0, Offset::default()));
        for mut gap in Gap::all(lexer) {
            let next = self.parts.partition_point(|part| part.start < gap.span.end);
            match next.checked_sub(1).map(|i| (i, self.parts[i])) {
                None => left.extend(placed(gap.take_header(), Anchor::Header)),
                Some((i, part)) if gap.span.start < part.end => {
                    let (from, mut offset) = Some(counted)
                        .filter(|it| it.0 > part.start)
                        .unwrap_or((part.start, Offset::default()));
                    let mut tokens =
                        Lexer::within(lexer.source, Span { start: from, end: gap.span.start })?;
                    while tokens.token != Token::End {
                        offset = offset.after(tokens.token, language);
                        tokens.advance()?;
                    }
                    counted = (gap.span.end, offset);
                    let all = [gap.take_first_line(), gap.comments].concat();
                    notes[i].among.extend(remarks(all).map(|it| it.at(Anchor::Among(offset))));
                    continue;
                }
                // Like an argument, a field has the comment that stands before it on its line.
                Some(_) if self.fields.contains(&next) && !gap.breaks_line() => {}
                Some((i, part)) => {
                    notes[i].after.extend(remarks(gap.take_first_line()));
                    if &lexer.source[part.range()] == "in" {
                        gap.disown_blank_line();
                    }
                }
            }
            match notes.get_mut(next) {
                Some(notes) => notes.before.extend(remarks(gap.comments)),
                None => left.extend(placed(gap.comments, Anchor::BEFORE)),
            }
        }
        lexer.comments.clear();
        Ok(left)
    }
}
