//! Random declarations of data types, and commands that change them.

use pantograph_spec::{Command, DataEdit, DataType, Label, Language, Name, Tree};

use super::Generator;

const TYPES: [&str; 3] = ["Da", "Db", "Dc"];
const PARAMETERS: [&str; 2] = ["Pa", "Pb"];
/// Some are the names of variables too, so that those shadow them.
const CONSTRUCTORS: [&str; 12] =
    ["c0", "c1", "y", "c3", "c4", "f", "c6", "C7", "c8", "c9", "c'", "`c 11`"];

impl Generator<'_> {
    /// The language with one or two data types, which may have parameters and mention each other.
    pub fn declarations(&mut self) -> Language {
        let heads = Vec::from_iter(
            TYPES[..1 + self.below(2)].iter().map(|it| (Name::new(it), self.below(3))),
        );
        let base = self.language.undeclared();
        let mut names = CONSTRUCTORS.into_iter().filter(|it| base.named(Name::new(it)).is_none());
        let mut text = String::new();
        for &(name, arity) in &heads {
            let parameters = Vec::from_iter(PARAMETERS[..arity].iter().map(|it| Name::new(it)));
            let constructors = names.by_ref().take(1 + self.below(3));
            let constructors = Vec::from_iter(
                constructors.map(|it| self.constructor_text(it, &parameters, &heads)),
            );
            text += &format!(
                "data {name} {} = {} in ",
                PARAMETERS[..arity].join(" "),
                constructors.join(" | ")
            );
        }
        // A language file may have taken one of the names of types.
        let program = base.read_program(&(text + "0"));
        program.map_or(self.language.clone(), |program| self.language.of(&program.term))
    }

    fn constructor_text(
        &mut self,
        name: &str,
        parameters: &[Name],
        types: &[(Name, usize)],
    ) -> String {
        let fields = (0..self.below(4)).map(|_| format!(" ({})", self.field(parameters, types, 2)));
        format!("{name}{}", String::from_iter(fields))
    }

    /// The type of a field. A parameter is a type of its name.
    fn field(&mut self, parameters: &[Name], types: &[(Name, usize)], depth: usize) -> Tree {
        let leaves = parameters.iter().map(|&name| (8, (Label::Named(name), 0)));
        let named = types.iter().map(|&(name, arity)| (4, (Label::Named(name), arity)));
        let core = [
            (8, (Label::Int, 0)),
            (3, (Label::Bool, 0)),
            (2, (Label::List, 1)),
            (2, (Label::Arrow, 2)),
        ];
        let labels =
            leaves.chain(named).chain(core).filter(|(_, (_, arity))| depth > 0 || *arity == 0);
        let (label, arity) = self.weighted(labels).unwrap_or((Label::Int, 0));
        Tree::new(label, (0..arity).map(|_| self.field(parameters, types, depth - 1)).collect())
    }

    /// A command on the declarations of the generator's language. A few are to be refused.
    pub fn data_command(&mut self) -> Command {
        let (types, declared) = (self.language.types(), self.language.data_types());
        let new = self.pick(&CONSTRUCTORS).copied().unwrap_or("c0");
        let (Some(data), false) = (self.pick(declared), self.one_in(20)) else {
            let name = self.pick(&TYPES).copied().unwrap_or("Da");
            return Command::Data(DataEdit::AddType(format!(
                "{name} = {}",
                self.constructor_text(new, &[], types)
            )));
        };
        let constructor = &data.constructors[self.below(data.constructors.len())];
        let (name, count) = (constructor.name, constructor.fields.len());
        let (i, ty) = (self.below(count), self.field(&data.parameters, types, 2).to_string());
        Command::Data(match self.below(if count == 0 { 10 } else { 22 }) {
            0 => DataEdit::RemoveType(data.name),
            1 | 2 => DataEdit::AddConstructor(
                data.name,
                self.constructor_text(new, &data.parameters, types),
            ),
            3 => DataEdit::RemoveConstructor(name),
            4 => DataEdit::RenameConstructor(name, Name::new(new.trim_matches('`'))),
            5 | 6 => DataEdit::MoveConstructor(name, self.below(data.constructors.len())),
            7 => DataEdit::AddField(name, self.below(count + 1), format!("{} : {ty}", self.name())),
            8 | 9 => DataEdit::AddField(name, self.below(count + 1), ty),
            10..13 => DataEdit::RemoveField(name, i),
            13..15 => DataEdit::RetypeField(name, i, ty),
            15..18 => {
                DataEdit::AnnotateField(name, i, self.field_diff(data, &constructor.fields[i].ty))
            }
            18 => DataEdit::RenameField(name, i, self.name()),
            _ => DataEdit::MoveField(name, i, self.below(count)),
        })
    }

    fn field_diff(&mut self, data: &DataType, ty: &Tree) -> String {
        let mut written = |label| match label {
            Label::Meta(m) => Some(Tree::leaf(Label::Named(data.parameters[m as usize]))),
            Label::Unknown(_) => Some(Tree::INT),
            _ => None,
        };
        self.diff(ty, 2).map_trees(&mut |ty| ty.substitute(&mut written)).to_string()
    }
}
