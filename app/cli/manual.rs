//! Shell completions and the manual page, both made from the argument definitions.

use clap::CommandFactory;

use super::terminal::Terminal;
use super::{Arguments, Ending, Status};

pub(super) fn completions(shell: clap_complete::Shell, terminal: &mut Terminal) -> Ending {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "schemascope", &mut script);
    terminal.print(String::from_utf8_lossy(&script))?;
    Ok(Status::Done)
}

/// One page, with a section for each subcommand.
pub(super) fn page(terminal: &mut Terminal) -> Ending {
    let mut roff = Vec::new();
    let program = clap_mangen::Man::new(Arguments::command());
    program.render_title(&mut roff)?;
    program.render_name_section(&mut roff)?;
    program.render_synopsis_section(&mut roff)?;
    program.render_options_section(&mut roff)?;
    for command in Arguments::command().get_subcommands() {
        let (name, about) = (
            command.get_name(),
            command
                .get_about()
                .map(ToString::to_string)
                .unwrap_or_default(),
        );
        let mut options = Vec::new();
        clap_mangen::Man::new(command.clone()).render_options_section(&mut options)?;
        let options = String::from_utf8_lossy(&options).replace(".SH OPTIONS\n", "");
        roff.extend(
            format!(
                ".SH \"SCHEMASCOPE {}\"\n{about}.\n{options}",
                name.to_uppercase()
            )
            .bytes(),
        );
    }
    program.render_extra_section(&mut roff)?;
    terminal.print(String::from_utf8_lossy(&roff))?;
    Ok(Status::Done)
}
