//! Saving on awkward file systems. The ignored tests need `strace`, `setfacl` and `getfacl`.

use crate::Desk;
use crate::support::SAMPLE;

/// Saves in place while system calls fail as `injected` says.
fn save_with(desk: &Desk, injected: &str) -> bool {
    desk.write("walk.c3d", SAMPLE);
    let saved = desk.shell(&format!(
        r#"strace -f -o /dev/null -e inject={injected} "$0" set walk.c3d A:B 1 --in-place"#
    ));
    assert!(!saved.stderr.starts_with(b"strace") && saved.status.code() != Some(127));
    assert_eq!(desk.0.path().read_dir().unwrap().count(), 1);
    assert_eq!(desk.read("walk.c3d") != SAMPLE, saved.status.success(), "{injected}");
    saved.status.success()
}

#[test]
#[ignore = "needs strace"]
fn what_a_share_lacks_does_not_stop_a_save_but_a_true_error_does() {
    let desk = Desk::new();
    for call in ["fsync", "fchmod"] {
        assert_eq!(
            ["EOPNOTSUPP", "EPERM", "EIO"]
                .map(|error| save_with(&desk, &format!("{call}:error={error}"))),
            [true, true, false]
        );
    }
    assert!(save_with(&desk, "/^rename:error=EACCES:when=1"));
    assert!(!save_with(&desk, "/^rename:error=EACCES"));
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let desk = Desk::new();
    assert!(desk.shell("chmod 444 walk.c3d").status.success());
    desk.refused("set walk.c3d A:B 1 --in-place", "read-only");
    assert!(desk.read("walk.c3d") == SAMPLE);
}

#[test]
#[ignore = "needs setfacl"]
fn an_access_list_is_kept_and_none_is_inherited() {
    for grant in ["setfacl -m u:65534:rw walk.c3d", "setfacl -d -m u:65534:rw ."] {
        let desk = Desk::new();
        assert!(desk.shell(&format!("chmod 600 walk.c3d && {grant}")).status.success());
        let before = desk.shell("getfacl walk.c3d").stdout;
        desk.ok("set walk.c3d A:B 1 --in-place");
        assert_eq!(desk.shell("getfacl walk.c3d").stdout, before);
    }
}
