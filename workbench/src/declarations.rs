//! The program's data types as the page lists them, and the commands that it sends for them.

use pantograph_spec::{Command, Language, Script};
use serde::Serialize;

use crate::wording::Refusal;

/// Names are as a command has to write them.
#[derive(Serialize)]
pub struct Declaration {
    name: String,
    parameters: Vec<String>,
    constructors: Vec<Constructor>,
}

#[derive(Serialize)]
struct Constructor {
    name: String,
    fields: Vec<String>,
}

pub fn listed(language: &Language) -> Vec<Declaration> {
    let declarations = language.data_types().iter().map(|data| {
        let constructors = data.constructors.iter().map(|it| Constructor {
            name: it.name.to_string(),
            fields: it.fields.iter().map(|field| data.show(&field.ty)).collect(),
        });
        let parameters = data.parameters.iter().map(ToString::to_string).collect();
        Declaration {
            name: data.name.to_string(),
            parameters,
            constructors: constructors.collect(),
        }
    });
    declarations.collect()
}

pub fn command(text: &str) -> Result<Command, Refusal> {
    match Vec::from_iter(Script::read(text)?.commands())[..] {
        [command @ Command::Data(_)] => Ok(command.clone()),
        _ => Err("this is not one command on a declaration".into()),
    }
}
