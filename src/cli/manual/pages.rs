//! The manual pages.

use std::path::PathBuf;

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use crate::cli::{Multidrop, Pbus};

/// Of the last change to the pages' fixed text. mandoc insists on one.
const DATE: &str = "2026-12-21";

const EXIT_STATUS: [(&str, &str); 8] = [
    ("0", "Done. Also a scan or search that found nothing."),
    ("1", "Anything not below, such as a file that cannot be written."),
    ("2", "Bad arguments or a bad file. Nothing was sent."),
    ("3", "No answer: the device is absent or silent."),
    ("4", "A damaged or wrong answer, a collision, or a shorted bus."),
    ("5", "The port or adapter is missing, forbidden, busy, unplugged or not a DS2480B."),
    ("6", "Declined: the unit is not ready, or the panel is locked."),
    ("7", "Outcome unknown: a change may or may not have happened, or data may be missing."),
];

const ENVIRONMENT: [(&str, &str); 5] = [
    ("MULTIDROP_PORT", "The port, where -s is not given."),
    ("MULTIDROP_PANEL", "The panel's file, where --panel is not given."),
    ("MULTIDROP_RUNTIME_DIR", "The folder for locks and bus state. All users of a port need the same one."),
    ("XDG_CONFIG_HOME", "The folder above the default panel file."),
    ("RUST_LOG", "What to log on stderr, such as debug."),
];

const FILES: [(&str, &str); 2] = [
    ("~/.config/multidrop/panel.toml", "The switch panel."),
    (
        "/run/lock/multidrop-*",
        "Port locks, ISR phases and the supervisor's state. Where that folder is not open to all, /dev/shm or else /tmp.",
    ),
];

fn escape(text: &str) -> String {
    text.replace('\\', "\\e").replace('-', "\\-")
}

fn list(title: &str, items: &[(&str, &str)]) -> String {
    let items: String = items
        .iter()
        .map(|(name, meaning)| format!(".TP\n.B {}\n{}\n", escape(name), escape(meaning)))
        .collect();
    format!(".SH \"{title}\"\n{items}")
}

/// Each `Title:` paragraph of the help's closing text becomes a section.
fn notes(command: &Command) -> String {
    let section = |paragraph: &str| match paragraph.split_once(":\n") {
        Some((title, body)) if !title.contains('\n') && title.len() < 20 => {
            let lines: String = body.lines().map(|line| format!("{}\n", escape(line.trim_start()))).collect();
            let is_literal = matches!(title, "Examples" | "The file");
            format!(
                ".SH \"{}\"\n{}",
                title.to_uppercase(),
                if is_literal { format!(".nf\n{lines}.fi\n") } else { lines }
            )
        }
        _ => format!(".PP\n.nf\n{}\n.fi\n", escape(paragraph.trim_start()).replace("\n  ", "\n")),
    };
    command.get_after_help().map(ToString::to_string).unwrap_or_default().split("\n\n").map(section).collect()
}

/// A verb, with the arguments that it does not share with its parent.
fn verb(command: &Command, path: &str) -> String {
    let name = format!("{path}{}", command.get_name());
    let own: Vec<_> = command
        .get_arguments()
        .filter(|argument| !argument.is_global_set() && argument.get_id() != "help")
        .collect();
    let usage: String = own
        .iter()
        .map(|argument| {
            if argument.is_required_set() || argument.is_positional() {
                format!(" {argument}")
            } else {
                format!(" [{argument}]")
            }
        })
        .collect();
    let details: String = own
        .iter()
        .map(|argument| {
            format!(
                ".br\n\\fI{}\\fR: {}\n",
                escape(&argument.to_string()),
                escape(&argument.get_help().unwrap().to_string())
            )
        })
        .collect();
    match command.get_subcommands().map(|child| verb(child, &format!("{name} "))).collect::<String>() {
        children if children.is_empty() => format!(
            ".TP\n\\fB{}\\fR{}\n{}\n{details}",
            escape(&name),
            escape(&usage),
            escape(&command.get_about().unwrap().to_string())
        ),
        children => children,
    }
}

fn page(command: &Command, name: &str, see_also: &[String]) -> String {
    let man = Man::new(command.clone().display_name(name.to_owned()));
    let render = |section: fn(&Man, &mut dyn std::io::Write) -> std::io::Result<()>| {
        let mut roff = Vec::new();
        section(&man, &mut roff).unwrap();
        String::from_utf8(roff)
            .unwrap()
            .lines()
            .filter(|line| !line.contains(".ds Aq"))
            .map(|line| format!("{}\n", line.replace("\\*(Aq", "\\(aq")))
            .collect::<String>()
    };
    let verbs: String = command
        .get_subcommands()
        .map(|child| {
            verb(
                &if name == "multidrop" {
                    Command::new(child.get_name().to_owned()).about(child.get_about().unwrap().clone())
                } else {
                    child.clone()
                },
                "",
            )
        })
        .collect();
    let others: Vec<String> = see_also
        .iter()
        .filter(|other| *other != name)
        .map(|other| format!(".BR {} (1)", escape(other)))
        .collect();
    let sections = [
        format!(".TH {} 1 {DATE} \"multidrop {}\"\n", name.to_uppercase(), env!("CARGO_PKG_VERSION")),
        render(Man::render_name_section),
        render(Man::render_synopsis_section),
        if verbs.is_empty() { verbs } else { format!(".SH COMMANDS\n{verbs}") },
        render(Man::render_options_section),
        notes(command),
        list("EXIT STATUS", &EXIT_STATUS),
        list("ENVIRONMENT", &ENVIRONMENT),
        list("FILES", &FILES),
        format!(".SH \"SEE ALSO\"\n{}\n", others.join(",\n")),
    ];
    tidy(&sections.concat())
}

/// Drops the empty lines and breaks that mandoc objects to, and wraps long lines.
fn tidy(roff: &str) -> String {
    let mut tidied = String::new();
    let lines: Vec<&str> = roff.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
    let mut filling = true;
    for (index, line) in lines.iter().enumerate() {
        filling = *line == ".fi" || (filling && *line != ".nf");
        if *line == ".br" && lines.get(index + 1).is_none_or(|next| next.starts_with('.')) {
            continue;
        }
        let mut column = 0;
        for word in line.split_inclusive(' ') {
            let is_tag = index > 0 && lines[index - 1] == ".TP";
            if filling && !is_tag && !line.starts_with('.') && column + word.len() > 78 && column > 0 {
                tidied.truncate(tidied.trim_end().len());
                tidied.push_str(if word.starts_with(['.', '\'']) { "\n\\&" } else { "\n" });
                column = 0;
            }
            tidied.push_str(word);
            column += word.len();
        }
        tidied.push('\n');
    }
    tidied
}

pub(super) fn generate() -> Vec<(PathBuf, Vec<u8>)> {
    let built = |program: Command| {
        let mut command = program.disable_help_subcommand(true);
        command.build();
        command
    };
    let multidrop = built(Multidrop::command());
    let mut pages =
        vec![("multidrop".to_owned(), multidrop.clone()), ("pbus".to_owned(), built(Pbus::command()))];
    pages.extend(
        multidrop
            .get_subcommands()
            .map(|command| (format!("multidrop-{}", command.get_name()), command.clone())),
    );
    let panel =
        multidrop.find_subcommand("onewire").and_then(|onewire| onewire.find_subcommand("panel")).unwrap();
    pages.push(("multidrop-onewire-panel".to_owned(), panel.clone()));
    let mut names: Vec<String> = pages.iter().map(|(name, _)| name.clone()).collect();
    names.sort();

    let file = |(name, command): &(String, Command)| {
        let see_also = if name == "multidrop" { &names[..] } else { &names[..1] };
        (format!("man/{name}.1").into(), page(command, name, see_also).into())
    };
    pages.iter().map(file).collect()
}
