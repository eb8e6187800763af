//! Bad input, and a world that fails in mid-save.

use crate::Desk;
use crate::support::SAMPLE;

#[test]
fn files_that_are_not_c3d_get_a_plain_message_and_exit_1() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("folder")).unwrap();
    desk.write("empty", b"");
    desk.write("text", b"frame,x,y,z\n");
    desk.write("pointer", b"version https://git-lfs.example/spec/v1\noid sha256:0\nsize 9\n");
    desk.write("cut", &SAMPLE[..700]);
    for (file, words) in [
        ("folder", "is a directory"),
        ("empty", "is empty"),
        ("text", "text file"),
        ("pointer", "Git LFS"),
        ("cut", "cut short"),
        ("absent", "absent: "),
    ] {
        desk.refused(&format!("params {file}"), words);
        assert!(desk.run(&format!("explain {file}"), 1).1.contains(words));
    }
}

#[test]
fn a_missing_output_folder_is_named() {
    let desk = Desk::new();
    for line in [
        "convert walk.c3d -o absent/new.c3d",
        "export walk.c3d points -o absent/new.csv",
        "plot walk.c3d -o absent/new.svg",
    ] {
        desk.refused(line, "the folder absent does not exist");
    }
}

#[test]
fn wrong_usage_exits_2() {
    let desk = Desk::new();
    for line in [
        "",
        "set walk.c3d A:B 1",
        "convert walk.c3d -o a --in-place",
        "crop walk.c3d --frames 5 -o a",
        "export walk.c3d points",
    ] {
        assert!(!desk.run(line, 2).1.is_empty());
    }
}

#[cfg(unix)]
mod unix {
    use std::io::Read;
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::process::{Command, Stdio};

    use nom_c3d::{Processor, Storage};

    use super::{Desk, SAMPLE};
    use crate::support::raw::{ANALOG, POINT, Raw, floats, group, ints, parameter};
    use crate::support::small_file;

    #[test]
    fn a_closed_pipe_keeps_the_status() {
        let desk = Desk::new();
        desk.write("cut.c3d", &SAMPLE[..SAMPLE.len() / 2]);
        for line in ["check cut.c3d --strict", "diff walk.c3d cut.c3d"] {
            let (reader, writer) = std::io::pipe().unwrap();
            drop(reader);
            assert_eq!(desk.command(line).stdout(writer).output().unwrap().status.code(), Some(1));
        }
    }

    #[test]
    fn the_work_is_done_where_no_thread_can_be_started() {
        let desk = Desk::new();
        desk.ok(&format!("merge {} --append -o long.c3d", "walk.c3d ".repeat(40)));
        for line in [
            "convert long.c3d --processor dec -o out",
            "export long.c3d analog --format csv -o out",
        ] {
            desk.ok(line);
            let with_threads = desk.read("out");
            // No machine has room for such a stack.
            let output =
                desk.command(line).env("RUST_MIN_STACK", (1u64 << 60).to_string()).output();
            assert!(output.unwrap().status.success() && desk.read("out") == with_threads, "{line}");
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_large_toml_is_applied_or_refused_in_little_memory() {
        let desk = Desk::new();
        for item in ["0,", "[],", "{},"] {
            desk.write("big.toml", format!("[A]\nB = [{}]", item.repeat(1_000_000)).as_bytes());
            let ended =
                desk.shell(r#"ulimit -v 512000; "$0" apply walk.c3d --from big.toml --dry-run"#);
            assert!(
                ended.status.code() == Some(1) && ended.stderr.starts_with(b"error: big.toml"),
                "{ended:?}"
            );
        }
    }

    #[test]
    fn a_closed_pipe_ends_quietly() {
        let desk = Desk::new();
        desk.ok("set walk.c3d A:B --type byte --dims 200,200 --in-place");
        let mut child = desk
            .command("explain walk.c3d")
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 9]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
    }

    /// A limit on the size of files fails a write part-way, as a full disk does.
    #[test]
    fn a_write_that_fails_leaves_the_old_file_and_no_litter() {
        let desk = Desk::new();
        let output =
            desk.shell(r#"trap '' XFSZ; ulimit -f 20; exec "$0" set walk.c3d A:B 1 --in-place"#);
        assert_eq!(output.status.code(), Some(1));
        assert!(output.stderr.starts_with(b"error: walk.c3d: "));
        assert!(desk.read("walk.c3d") == SAMPLE);
        assert_eq!(desk.0.path().read_dir().unwrap().count(), 1);
    }

    /// Unless it is ignored, the same limit kills the process at that byte.
    #[test]
    fn a_kill_in_mid_save_leaves_the_old_file() {
        let desk = Desk::new();
        let output =
            desk.shell(r#"ulimit -c 0; ulimit -f 20; exec "$0" set walk.c3d A:B 1 --in-place"#);
        assert_eq!(output.status.code(), None);
        assert!(desk.read("walk.c3d") == SAMPLE);
    }

    #[test]
    fn a_read_only_folder_leaves_the_old_file() {
        let desk = Desk::new();
        // Root may write anywhere, so there the tool runs as nobody, from a copy that nobody can
        // reach.
        assert!(
            desk.shell(r#"cp "$0" tool && chmod 755 tool && chmod 644 walk.c3d"#).status.success()
        );
        let mut command = Command::new(desk.path("tool"));
        if desk.0.path().metadata().unwrap().uid() == 0 {
            command.uid(65534).gid(65534);
        }
        let set_mode = |mode| {
            std::fs::set_permissions(desk.0.path(), PermissionsExt::from_mode(mode)).unwrap()
        };
        set_mode(0o555);
        let output = command
            .args(["set", "walk.c3d", "A:B", "1", "--in-place"])
            .current_dir(desk.0.path())
            .output()
            .unwrap();
        set_mode(0o755);
        assert_eq!(output.status.code(), Some(1));
        assert!(output.stderr.starts_with(b"error: walk.c3d: Permission denied"));
        assert!(desk.read("walk.c3d") == SAMPLE);
    }

    const COMMANDS: &[&str] = &[
        "info in.c3d",
        "info in.c3d --json",
        "params in.c3d",
        "params in.c3d --json",
        "get in.c3d POINT:LABELS",
        "explain in.c3d",
        "check in.c3d",
        "diff in.c3d in.c3d",
        "plot in.c3d -o out.svg",
        "repair in.c3d -o out",
        "export in.c3d points -o out.csv",
        "export in.c3d points -o out.trc",
        "export in.c3d analog -o out.npy",
        "export in.c3d rotations -o out.csv",
        "export in.c3d events -o out.csv",
        "export in.c3d trial -o out.mat",
        "export in.c3d forces --remove-baseline -o out.mot",
        "set in.c3d A:B 1 -o out",
        "remove in.c3d POINT:UNITS -o out",
        "rename in.c3d POINT:UNITS X -o out",
        "describe in.c3d POINT x -o out",
        "lock in.c3d POINT:UNITS -o out",
        "unlock in.c3d POINT:RATE -o out",
        "crop in.c3d --frames 2.. -o out",
        "convert in.c3d --processor dec --storage int -o out",
        "convert in.c3d --processor mips --storage float -o out",
        "rename-point in.c3d \\#0 X -o out",
        "rename-channel in.c3d \\#0 X -o out",
        "drop-points in.c3d \\#0 -o out",
        "drop-channels in.c3d \\#6 -o out",
        "add-event in.c3d E --time 0 -o out",
        "remove-events in.c3d --all -o out",
    ];

    /// The caps are on memory and on processor time, so a busy machine does not trip them.
    fn assert_every_command_ends(desk: &Desk, bytes: &[u8]) {
        desk.write("in.c3d", bytes);
        for command in COMMANDS {
            let output =
                desk.shell(&format!(r#"ulimit -d 262144; ulimit -t 5; exec "$0" {command}"#));
            let explained = [&output.stdout, &output.stderr]
                .iter()
                .any(|text| String::from_utf8_lossy(text).contains("in.c3d"));
            let ended = output.status.success() || output.status.code() == Some(1) && explained;
            assert!(
                ended,
                "{command}: {}: {}",
                output.status,
                String::from_utf8_lossy(&output.stderr)
            );
        }
    }

    #[test]
    fn huge_claims_in_tiny_files_stay_within_the_caps() {
        let (desk, tiny) = (Desk::new(), Raw::new(2, 1, 1, -1.0));
        let many = |id| ints(id, "USED", &[65535]);
        for raw in [
            tiny.clone().word(2, 65535).with(many(POINT)),
            tiny.clone().word(3, 65535).word(10, 65535).with(many(ANALOG)),
            tiny.clone().word(5, 65535).with(floats(POINT, "FRAMES", &[4e9])),
            Raw::new(0, 0, 0, 1.0).word(5, 65535).with(floats(POINT, "FRAMES", &[4e9])),
            tiny.clone().and(parameter(
                POINT,
                "LABELS",
                -1,
                &[0, 255, 255, 255, 255, 255, 255],
                &[],
            )),
            tiny.clone().and(parameter(POINT, "LABELS", -1, &[255; 7], &[])),
            tiny.clone()
                .and(group(3, "ROTATION"))
                .and(many(3))
                .and(ints(3, "RATIO", &[65535]))
                .and(ints(3, "DATA_START", &[3])),
            tiny.clone()
                .and(group(3, "EVENT"))
                .and(many(3))
                .and(group(4, "FORCE_PLATFORM"))
                .and(many(4)),
        ] {
            assert_every_command_ends(&desk, &raw.bytes());
        }
    }

    /// The library's tests try every prefix and every byte; here `C3D_HOSTILE_STEP=1` does.
    #[test]
    fn prefixes_and_mutations_stay_within_the_caps() {
        let step = std::env::var("C3D_HOSTILE_STEP").map_or(199, |step| step.parse().unwrap());
        let (desk, original) = (Desk::new(), small_file(Processor::Intel, Storage::Float));
        for at in (2..20).step_by(3).chain((0..original.len()).step_by(step)) {
            println!("byte {at}");
            let mut mutated = original.clone();
            mutated[at] ^= 0xff;
            assert_every_command_ends(&desk, &original[..at]);
            assert_every_command_ends(&desk, &mutated);
        }
    }
}
