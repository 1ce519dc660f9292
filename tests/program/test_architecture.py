"""The source is as doc/extending.md describes it."""
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCE = ROOT / "source"
MANUAL = (ROOT / "doc" / "extending.md").read_text(encoding="utf-8")
FOLDERS = re.findall(r"^\| `(\w+)/` \|", MANUAL.split("### One run")[0], re.MULTILINE)


def test_a_folder_includes_only_from_those_above_it():
    assert sorted(FOLDERS) == sorted(path.name for path in SOURCE.iterdir() if path.is_dir())
    for rank, folder in enumerate(FOLDERS):
        for path in [*(SOURCE / folder).glob("*.h"), *(SOURCE / folder).glob("*.cc")]:
            included = re.findall(r'^# *include "(\w+)/', path.read_text(encoding="utf-8"), re.MULTILINE)
            assert set(included) <= set(FOLDERS[:rank + 1]), path


def test_the_files_that_it_names_exist():
    names = re.findall(r"`([\w/]+\.(?:h|cc))`", MANUAL)
    assert names
    for name in names:
        assert (ROOT / name).exists() or any(SOURCE.rglob(name)), name
