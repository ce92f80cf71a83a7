//! PBUS readings, and the two ways to set one: its pins, or a command of its own.

use super::driver::Asker;
use crate::panel::Store;
use crate::pbus::{Address, Code, Command, Master, Register, Request};
use crate::readings::meaning::{Answer, View};
use crate::readings::pins::{PinChange, change_pins};
use crate::readings::reading::{BareThermometers, Source};
use crate::readings::setting::Setting;
use crate::readings::typing::Typing;
use crate::report::Report;
use crate::text::fields::Fields;
use crate::text::{Keyword, number};
use crate::value::data;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
enum Verb {
    Version,
    Ping,
    Stats,
    Register(Register),
}

impl Keyword for Verb {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("version", Self::Version),
        ("ping", Self::Ping),
        ("stats", Self::Stats),
        ("porta", Self::Register(Register::PortA)),
        ("trisa", Self::Register(Register::TrisA)),
    ];
}

#[derive(PartialEq)]
enum Read {
    Verb(Verb),
    Command(Request),
}

enum Write {
    /// One pin of a register, or all eight.
    Pins(Register, Option<u8>),
    /// With the code, besides ROK, that its reply may have.
    Command(Command, Code),
}

pub(in crate::readings) struct Question {
    node: Address,
    read: Read,
    write: Option<Write>,
}

impl Asker for Master {
    type Question = Question;

    fn question(fields: &mut Fields, _: BareThermometers) -> Result<(Question, Source)> {
        let node: Address = fields.required("device", number::address)?;
        let read = read_request(fields)?;
        let register = if let Read::Verb(Verb::Register(register)) = read { Some(register) } else { None };
        let code = fields.optional("code", number::byte)?.map(Code);
        let write_command = fields.optional("write-command", str::parse::<Command>)?;
        let typing = Typing::read(fields, code, register.map(|_| 1))?;
        let is_number = write_command.is_some() || fields.has("labels");
        let typing = typing.or(is_number.then_some(Typing::BYTE));
        let write = match (write_command, register, typing.unwrap_or(Typing::BYTE)) {
            (Some(Command::PORTA | Command::TRISA), _, typing) if typing.layout.bit().is_some() => {
                return Err(fields.blame("write-command", would_move_other_pins()));
            }
            (Some(command), _, typing) => Some(Write::Command(command, typing.code)),
            (None, Some(register), typing) if !typing.layout.is_text() => {
                Some(Write::Pins(register, typing.layout.bit()))
            }
            _ => None,
        };
        let untyped = if register.is_some() { View::Register } else { View::Whole };
        let source = Source {
            can_be_set: write.is_some(),
            ..Source::new(u8::from(node), typing.map_or(untyped, View::Typed))
        };
        Ok((Question { node, read, write }, source))
    }

    fn is_same_request(one: &Question, other: &Question) -> bool {
        one.node == other.node && one.read == other.read
    }

    fn ask(&mut self, &Question { node, ref read, .. }: &Question) -> Result<Answer> {
        Ok(match read {
            Read::Verb(Verb::Version) => Answer::Data(self.version(node)?.into()),
            Read::Verb(Verb::Ping) => Answer::Data(Report::ping(&self.ping(node, &[])?)),
            Read::Verb(Verb::Stats) => Answer::Data(self.stats(node)?.into()),
            Read::Verb(Verb::Register(register)) => Answer::Register(self.read(node, *register)?),
            Read::Command(request) => Answer::Data(self.run_for_outcome(node, request)?.into()),
        })
    }

    fn change(&mut self, question: &Question, setting: &Setting, _: &Store) -> Result<Answer> {
        let node = question.node;
        match (&question.write, &setting.data[..]) {
            (&Some(Write::Pins(register, pin)), &[byte]) => {
                let change = pin.map_or(PinChange::to(byte), |pin| PinChange::of_pin(pin, setting.is_on()));
                change_pins(self, node, register, change).map(Answer::Register)
            }
            (&Some(Write::Command(command, usual)), data) => {
                let reply = self.run_once(node, &Request::new(command, data)?)?;
                if reply.code != Code::ROK && reply.code != usual {
                    return Err(Error::damage(format!(
                        "node {node} answered {command} with `{reply}`, not with OK (60)"
                    ))
                    .with_hint("it may have refused the value; read it to see"));
                }
                self.ask(question).map_err(|error| {
                    error.leaves_unknown("the value was written, but could not be read back")
                })
            }
            _ => Err(Error::request("this reading cannot be set")),
        }
    }
}

fn read_request(fields: &mut Fields) -> Result<Read> {
    match (fields.optional("read", Verb::from_word)?, fields.optional("command", str::parse)?) {
        (Some(verb), None) => Ok(Read::Verb(verb)),
        (None, Some(command)) => {
            let request = fields.items("data", |items| Request::new(command, &data::bytes(items)?))?;
            request.map_or_else(|| Request::new(command, &[]), Ok).map(Read::Command)
        }
        (None, None) => Err(fields.lacks("read").with_hint("give either `read` or `command`")),
        (Some(_), Some(_)) => Err(fields.blame("command", Error::request("give either `read` or `command`"))),
    }
}

fn would_move_other_pins() -> Error {
    Error::request("this command sets all eight pins, so it cannot take one bit")
        .with_hint("use read = \"porta\" or \"trisa\" with writable = true, and no write-command")
}
