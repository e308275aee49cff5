//! Restoring a saved schema, against compiling its text.

use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use schemascope_engine::Engine;

use crate::sets::Set;
use crate::tasks::each;
use crate::{geometric_mean, lowest, median, ours, timing};

/// The argument that makes this program time one compilation or restoration, and end.
pub const ONCE: &str = "--once=";
const PROCESSES: usize = 15;

/// Prints the seconds that it takes to get a schema from the text on standard input.
pub fn time_once(way: &str) {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let started = Instant::now();
    let schema = match way {
        "restore" => Engine::new().restore(&text).unwrap(),
        _ => ours::compile(&text).unwrap().schema().clone(),
    };
    print!("{}", started.elapsed().as_secs_f64());
    black_box(schema);
}

fn in_new_process(way: &str, text: &str) -> f64 {
    let mut child = Command::new(std::env::current_exe().unwrap())
        .arg(format!("{ONCE}{way}"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(text.as_bytes())
        .unwrap();
    let printed = child.wait_with_output().unwrap().stdout;
    String::from_utf8(printed).unwrap().parse().unwrap()
}

/// A program that ships a saved schema restores it once, at its start. Its first compilation would
/// also have to compile the meta-schema, which later ones find ready.
pub fn compare(sets: &[Set], budget: Duration) {
    println!("{:<24}{:>12}{:>12}", "Restoring", "first", "later");
    let (mut firsts, mut laters) = (Vec::new(), Vec::new());
    for set in sets {
        let saved = [ours::compile(&set.schema).unwrap().schema().save()];
        let (mut compiled, mut restored) = (Vec::new(), Vec::new());
        for _ in 0..PROCESSES {
            compiled.push(in_new_process("compile", &set.schema));
            restored.push(in_new_process("restore", &saved[0]));
        }
        let first = median(&compiled) / median(&restored);

        let compiling = each(std::slice::from_ref(&set.schema), |it| {
            ours::compile(it).unwrap()
        });
        let restoring = each(&saved, |it| Engine::new().restore(it).unwrap());
        let seconds = timing::warm(&[&compiling, &restoring], budget);
        let later = seconds[0] / seconds[1];

        println!("{:<24}{first:>11.2}x{later:>11.2}x", set.name);
        firsts.push(first);
        laters.push(later);
    }
    let row = |name: &str, of: fn(&[f64]) -> f64| {
        println!("{name:<24}{:>11.2}x{:>11.2}x", of(&firsts), of(&laters));
    };
    row("geometric mean", geometric_mean);
    row("lowest", lowest);
    println!();
}
