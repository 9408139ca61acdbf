"""A learner's work as one zip file."""

import io
import json
import os
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path, PurePosixPath, PureWindowsPath

from .folder import is_untouched

MANIFEST, FORMAT = "pricediff-backup.json", 1
MAX_BYTES = 100_000_000
# On Binder the course folder is the whole repository, and these parts are not the learner's.
PROJECT_PARTS = {
    *("benchmarks", "binder", "docs", "pricediff_edu", "tests", "tools"),
    *("LICENSE", "README.md", "constraints.txt", "course.py", "pyproject.toml"),
}


@dataclass
class Restored:
    """Paths within the course folder. `beside` maps a file that was kept to the backup's copy."""

    written: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    beside: dict[str, str] = field(default_factory=dict)


def pack(folder: Path) -> tuple[bytes, list[str]]:
    """Zip every file that the learner has added or typed in, and list them."""
    files = {path.relative_to(folder).as_posix(): path for path in _work_in(folder)}
    sizes = {name: path.stat().st_size for name, path in files.items()}
    if sum(sizes.values()) > MAX_BYTES:
        raise ValueError(
            f"Your work is over the limit of {MAX_BYTES // 10**6} MB. The largest file is "
            f"{max(sizes, key=sizes.__getitem__)}: download it by itself, and move it away."
        )
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr(MANIFEST, json.dumps({"format": FORMAT}))
        for name, path in files.items():
            archive.write(path, name)
    return stream.getvalue(), list(files)


def restore(folder: Path, content: bytes) -> Restored:
    """Unpack a backup. Only an untouched notebook is ever replaced; otherwise both are kept."""
    files = _read(content)
    targets = {name: _target(folder, name) for name in files}  # refuse before writing anything
    result = Restored()
    for name, target in targets.items():
        if _holds(target, files[name]):
            result.unchanged.append(name)
        elif not os.path.lexists(target) or is_untouched(target):
            _write(target, files[name])
            result.written.append(name)
        else:
            copies = (target.with_stem(f"{target.stem}-restored-{n}") for n in count(1))
            copy = next(c for c in copies if not os.path.lexists(c) or _holds(c, files[name]))
            _write(copy, files[name])
            result.beside[name] = copy.name
    return result


def _work_in(folder: Path) -> Iterator[Path]:
    skipped = {MANIFEST} | (PROJECT_PARTS if (folder / "pricediff_edu").is_dir() else set())
    for parent, subfolders, names in os.walk(folder):
        here = Path(parent)
        unwanted = {"__pycache__"} | (skipped if here == folder else set())
        subfolders[:] = sorted(n for n in subfolders if n[0] != "." and n not in unwanted)
        paths = (here / n for n in sorted(names) if n[0] != "." and n not in unwanted)
        yield from (path for path in paths if path.is_file() and not is_untouched(path))


def _read(content: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES + 1000:
                raise ValueError(f"That file unpacks to more than {MAX_BYTES // 10**6} MB.")
            files = {e.filename: archive.read(e) for e in archive.infolist() if not e.is_dir()}
        is_newer = json.loads(files.pop(MANIFEST))["format"] > FORMAT
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise ValueError("That file is damaged, or is not a zip file.") from None
    except (KeyError, TypeError, json.JSONDecodeError, UnicodeDecodeError):
        raise ValueError("That zip file was not made by “Download my work”.") from None
    if is_newer:
        raise ValueError("That backup comes from a newer pricediff-edu. Upgrade, and try again.")
    return files


def _target(folder: Path, name: str) -> Path:
    target, as_on_windows = folder / PurePosixPath(name), PureWindowsPath(name)
    # Hidden names are refused too: a backup holds none, and on Binder they configure Jupyter.
    is_plain = not as_on_windows.root and all(part[0] != "." for part in as_on_windows.parts)
    if not is_plain or folder.resolve() not in target.resolve().parents:
        raise ValueError(f"That backup holds {name!r}, which is not a place in the course folder.")
    if blocker := next((parent for parent in target.parents if parent.is_file()), None):
        raise ValueError(f"The backup needs a folder where the file {blocker.name} is. Rename it.")
    return target


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content


def _write(path: Path, content: bytes) -> None:
    """Write whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    draft.write_bytes(content)
    draft.replace(path)
