export default {
  verbatim: "{text}",
  "mistake.at": "{place}: {mistake}",
  "file.unreadable": "Cannot read {path}: {cause}.",
  "file.unwritable": "Cannot write {path}: {cause}.",
  "file.cause": `{errno, select,
    ENOENT {there is no such file or folder. Check the path}
    ENOTDIR {part of the path is not a folder. Check the path}
    EISDIR {it is a folder. Name a file}
    EACCES {permission denied. Check its owner and mode}
    EPERM {permission denied. Check its owner and mode}
    ENOSPC {the disk is full. Free some space}
    EROFS {the disk is read-only. Choose another place}
    other {{other}}}`,
} as const;
