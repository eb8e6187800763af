//! What the help and the documents show must work.

use crate::Desk;

fn commands(desk: &Desk) -> Vec<String> {
    let help = desk.ok("--help");
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .map(Into::into)
        .collect()
}

#[test]
fn every_command_has_an_example_that_runs_and_a_place_in_the_guide() {
    let desk = Desk::new();
    assert!(commands(&desk).len() > 20);
    for command in commands(&desk) {
        let help = desk.ok(&format!("{command} --help"));
        let examples: Vec<_> =
            help.lines().filter_map(|line| line.strip_prefix("  c3dtool ")).collect();
        assert!(!examples.is_empty(), "{command} has no example");
        examples.into_iter().for_each(|example| drop(desk.ok(example)));
        assert!(
            include_str!("../../src/guide/commands.md").contains(&format!("c3dtool {command} ")),
            "{command}"
        );
    }
}

#[test]
fn the_readme_shows_the_real_grammar_and_the_real_output() {
    let readme = include_str!("../../README.md");
    let block = |language: &str| {
        readme.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
    };
    assert!(include_str!("../../src/grammar/parameter.rs").contains(block("rust,ignore")));
    assert!(Desk::new().ok("params walk.c3d").starts_with(block("text").trim_end_matches("...\n")));
}
