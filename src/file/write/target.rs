//! Finding the file that a save will replace. A symbolic link is followed, so that the file behind
//! it is replaced and the link stays.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::report::error;

/// As many links as Linux follows before it gives up.
const MOST_LINKS: usize = 40;

/// The path of the file that `path` leads to, with its metadata if that file exists.
pub(crate) fn target_of(path: &Path) -> Result<(PathBuf, Option<Metadata>)> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::symlink_metadata(&target) {
            Ok(link) if link.is_symlink() => {
                target = folder_of(&target).join(fs::read_link(&target)?)
            }
            Ok(file) if file.is_file() => return Ok((target, Some(file))),
            Ok(other) if other.is_dir() => {
                return Err(error!(Invalid, "is a directory; give the name of a file"));
            }
            Ok(_) => {
                return Err(error!(
                    Invalid,
                    "is not a regular file, so it cannot be replaced safely"
                ));
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                let folder = folder_of(&target);
                if folder.exists() {
                    return Ok((target, None));
                }
                let cause = format!("the folder {} does not exist", folder.display());
                return Err(io::Error::new(error.kind(), cause).into());
            }
            Err(error) => return Err(error.into()),
        }
    }
    Err(error!(Invalid, "is a loop of symbolic links"))
}

/// The folder that holds `path`; "." for a bare file name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
