"""Our images read by mtools and fsck.fat, and theirs read by us."""

import os
import random
import shutil
import subprocess

import pytest

from app.files.fat_layout import LAYOUTS
from app.files.floppy.reading import open_image
from tests.files.floppy.images import FILES, image

PATH = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin", "/sbin"])
pytestmark = [
    pytest.mark.skipif(
        not all(shutil.which(name, path=PATH) for name in ("mcopy", "fsck.fat")),
        reason="the outside judges of disk images are not installed: Debian's mtools and dosfstools",
    ),
    pytest.mark.parametrize("size", LAYOUTS),
]


def tool(name, *arguments):
    command = [shutil.which(name, path=PATH), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=30, env=os.environ | {"LC_ALL": "C.UTF-8"})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def full_disk(size):
    """Every entry and every cluster in use, with files that end on and beside a cluster's edge."""
    layout, chance = LAYOUTS[size], random.Random(size)
    sizes = [0, 1, layout.cluster_size - 1, layout.cluster_size, layout.cluster_size + 1]
    sizes += [chance.randrange(4000) for _ in range(layout.root_entries - len(sizes) - 1)]
    sizes.append((layout.clusters - sum(map(layout.clusters_for, sizes))) * layout.cluster_size)
    return {f"F{number}.MID": chance.randbytes(one) for number, one in enumerate(sizes)}


@pytest.mark.parametrize("is_full", [False, True])
def test_they_find_our_image_sound_and_get_every_byte_back(tmp_path, size, is_full):
    files, path, out = full_disk(size) if is_full else FILES, tmp_path / "ours.img", tmp_path / "out"
    path.write_bytes(image(files, size))
    # Its version, and its count: any remark would be a further line.
    assert len(tool("fsck.fat", "-n", path).splitlines()) == 2
    out.mkdir()
    tool("mcopy", "-i", path, "::*", out)
    assert {one.name: one.read_bytes() for one in out.iterdir()} == files
    listing = tool("mdir", "-i", path)
    assert "1996-05-17  20:30" in listing
    assert f"{open_image(path).free}bytesfree" in listing.replace(" ", "")


def test_our_layout_is_the_one_that_they_format(tmp_path, size):
    tool("mformat", "-C", "-f", size, "-i", tmp_path / "theirs.img")
    assert open_image(tmp_path / "theirs.img").layout == LAYOUTS[size]


@pytest.mark.parametrize("formatter", ["mformat", "mkfs.fat"])
def test_we_read_their_long_names_folders_and_scattered_files(tmp_path, size, formatter):
    path, chance, held = tmp_path / "theirs.img", random.Random(3), {}
    options = ["-f", size, "-v", "GIG", "-i", path] if formatter == "mformat" else ["-n", "GIG", path, size]
    tool(formatter, "-C", *options)

    def put(folder, *names):
        for name in names:
            held[folder + name] = content = chance.randbytes(chance.randrange(3000, 9000) * len(name) // 8)
            (tmp_path / name).write_bytes(content)
        tool("mcopy", "-i", path, *(tmp_path / name for name in names), f"::{folder}")

    put("", "A.MID", "gone with a long name.mid", "small.mid", "B.UPR", "C.STL")
    for gone in ("gone with a long name.mid", "B.UPR"):
        tool("mdel", "-i", path, f"::{gone}")
        del held[gone]
    tool("mmd", "-i", path, "::Old songs", "::Old songs/DEEP")
    put("", "Für Elise, in a version that fills both gaps.mid")
    put("Old songs/DEEP/", *(f"Song number {number}.mid" for number in range(20)))
    disk = open_image(path)
    assert ({file.name: file.content for file in disk.files}, disk.label, disk.damage) == (held, "GIG", [])
