//! Who may read and write a saved file: the same people as before, or fewer.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;

/// Whether a call failed only because the file system does not support it, which is common on
/// network shares.
pub(crate) fn is_unsupported(error: &io::Error) -> bool {
    // On Windows, these are ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED. Elsewhere they are
    // ENOTSUP, which is 45 on macOS and the BSDs, and 95 on Linux.
    let codes = if cfg!(windows) { [1, 50] } else { [45, 95] };
    matches!(
        error.kind(),
        ErrorKind::Unsupported | ErrorKind::PermissionDenied | ErrorKind::InvalidInput
    ) || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// Refuses a read-only target. The system would not: a rename needs permission only on the folder.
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

/// Creates a new file; with `is_private`, one that only its owner can read. A file that will
/// replace another starts as private, so that nobody else can open it before it has the old
/// permissions.
pub(super) fn create(path: &Path, is_private: bool) -> io::Result<File> {
    let mut options = File::options();
    if is_private {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    options.write(true).create_new(true).open(path)
}

/// Restricts the file at `path` to its owner, and creates an empty file if there is none. Saving
/// over the file later keeps these permissions.
#[cfg(feature = "import")]
pub(crate) fn make_private(path: &Path) -> crate::Result<()> {
    let (target, old) = super::target::target_of(path).map_err(|error| error.in_file(path))?;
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

/// Gives `new` the owner, group, mode and access list of the file at `path`, as far as allowed.
#[cfg(unix)]
pub(super) fn copy(path: &Path, old: &Metadata, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    // Only root may change a file's owner, so fall back to changing only the group. That too fails
    // if we are not in the group.
    let _ = fchown(new, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(new, None, Some(old.gid())));
    let mut mode = old.mode();
    if new.metadata()?.gid() != old.gid() || !copy_access_list(path, new) {
        // The group's permissions would now apply to different people. Limit them to what everyone
        // else is allowed.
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

/// Copies the POSIX access control list of `path` to `new`, and returns whether both now have the
/// same.
#[cfg(target_os = "linux")]
fn copy_access_list(path: &Path, new: &File) -> bool {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};
    use rustix::io::Errno;

    const NAME: &str = "system.posix_acl_access";
    let mut list = vec![0; 64 << 10];
    match getxattr(path, NAME, &mut list[..]) {
        Ok(length) => fsetxattr(new, NAME, &list[..length], XattrFlags::empty()).is_ok(),
        // The old file has no list, but the new file may have inherited one from its folder.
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
