//! Who may read and write a saved file: the same people as before, or fewer.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;

/// Whether a call failed only because the file system lacks it, as network shares often do.
pub(crate) fn is_unsupported(error: &io::Error) -> bool {
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED; ENOTSUP on macOS and the BSDs, and on Linux.
    let codes = if cfg!(windows) { [1, 50] } else { [45, 95] };
    matches!(
        error.kind(),
        ErrorKind::Unsupported | ErrorKind::PermissionDenied | ErrorKind::InvalidInput
    ) || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// A rename would replace a read-only file without asking.
pub(super) fn require_writable(path: &Path, old: &Metadata) -> io::Result<()> {
    let is_denied = |error: io::Error| error.kind() == ErrorKind::PermissionDenied;
    if old.permissions().readonly() || File::options().write(true).open(path).is_err_and(is_denied)
    {
        return Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "is read-only, so it is not replaced",
        ));
    }
    Ok(())
}

/// A file that will replace another is private until it has that one's permissions.
pub(super) fn create(path: &Path, is_private: bool) -> io::Result<File> {
    let mut options = File::options();
    if is_private {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    options.write(true).create_new(true).open(path)
}

/// Makes the file at `path` its owner's alone, and an empty one if there is none. A save keeps
/// that.
#[cfg(feature = "import")]
pub(crate) fn make_private(path: &Path) -> crate::Result<()> {
    let (target, old) = super::atomic::target_of(path).map_err(|error| error.in_file(path))?;
    let made = match old {
        None => create(&target, true).map(drop),
        #[cfg(unix)]
        Some(old) => {
            use std::os::unix::fs::PermissionsExt;
            let own = PermissionsExt::from_mode(old.permissions().mode() & 0o700);
            std::fs::set_permissions(&target, own)
        }
        #[cfg(not(unix))]
        Some(_) => Ok(()),
    };
    match made {
        Err(error) if !(path.exists() && is_unsupported(&error)) => {
            Err(crate::Error::from(error).in_file(path))
        }
        _ => Ok(()),
    }
}

#[cfg(unix)]
pub(super) fn copy(path: &Path, old: &Metadata, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    // Only root may give a file away, and only a member may choose its group.
    let _ = fchown(new, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(new, None, Some(old.gid())));
    let mut mode = old.mode();
    if new.metadata()?.gid() != old.gid() || !copy_access_list(path, new) {
        // The group's bits would now apply to other people, who get no more than everyone has.
        mode &= !0o070 | (mode & 0o007) << 3;
    }
    new.set_permissions(PermissionsExt::from_mode(mode))
        .or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// On Windows a new file has the access list of its folder.
#[cfg(not(unix))]
pub(super) fn copy(_: &Path, _: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}

/// Whether `new` now has the POSIX ACL of `path`, or none if that has none.
#[cfg(target_os = "linux")]
fn copy_access_list(path: &Path, new: &File) -> bool {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};
    use rustix::io::Errno;

    const NAME: &str = "system.posix_acl_access";
    let mut list = vec![0; 64 << 10];
    match getxattr(path, NAME, &mut list[..]) {
        Ok(length) => fsetxattr(new, NAME, &list[..length], XattrFlags::empty()).is_ok(),
        // The new file may have inherited one from its folder.
        Err(Errno::NODATA) => {
            matches!(fremovexattr(new, NAME), Ok(()) | Err(Errno::NODATA | Errno::NOTSUP))
        }
        Err(error) => error == Errno::NOTSUP,
    }
}

#[cfg(all(unix, not(target_os = "linux")))]
fn copy_access_list(_: &Path, _: &File) -> bool {
    true
}
