import ast
import pickle
import re
from pathlib import Path

import pytest

from app.files.disk import named
from app.keyboard.keyboard import Keyboard
from models.errors import BadValue, FileError, NoAnswer
from models.instruments.catalog import E56, E96
from models.remarks import Remark, Term, for_command_line, listed
from models.setups.values import assign
from tests.keyboard.rig import Rig

ROOT = Path(__file__).parents[2]


def both(piece):
    return str(piece), for_command_line(piece)


def test_a_parameter_is_a_label_in_the_window_and_a_name_on_the_command_line():
    subjects = [E56.parameters["part.4.level"], E56.memory.item("user.11"), E56.parameters["reverb.time"]]
    assert both(Remark("Lost: ", listed(subjects, 2), ".")) == (
        "Lost: Part 4 level, User program 11 and 1 more.",
        "Lost: part.4.level, User program 11 and 1 more.",
    )


def test_text_that_only_looks_like_a_name_is_left_alone():
    assert both(Remark("part.4.level", " {0}.syx")) == ("part.4.level {0}.syx",) * 2


def test_an_error_keeps_both_wordings_inside_another_and_across_processes():
    with pytest.raises(FileError) as caught, named("a.syx"):
        raise FileError(Remark("It is cut.", Term(" Try --force.")))
    assert both(pickle.loads(pickle.dumps(caught.value))) == ("a.syx: It is cut.", "a.syx: It is cut. Try --force.")


def test_only_the_command_line_is_told_which_command_lists_the_names():
    with pytest.raises(BadValue) as caught:
        assign(E96, {}, [("qqqq", "1")])
    reason = "The E-96 has no parameter 'qqqq'."
    assert both(caught.value) == (reason, f"{reason} `ekeys params --model e-96` lists all.")


def test_a_silent_keyboard_gets_one_line_in_the_window_and_every_cause_on_the_command_line():
    with pytest.raises(NoAnswer) as caught:
        Keyboard(Rig("e-09", device_id=5).link, E96).check_answers()
    window, command_line = both(caught.value)
    assert window.endswith("to its MIDI IN. Receiving system exclusive may be turned off in its MIDI settings.")
    assert "\n" not in window and "ekeys" not in window
    assert "\n- Its device ID may not be 17: `ekeys detect` finds it.\n" in command_line


def test_outside_app_cli_a_flag_or_a_command_is_named_only_in_a_term():
    def texts(node):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            return  # A docstring.
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value
        elif not (isinstance(node, ast.Call) and ast.unparse(node.func) == "Term"):
            for child in ast.iter_child_nodes(node):
                yield from texts(child)

    files = [path for top in ("app", "models") for path in (ROOT / top).rglob("*.py") if path.parent.name != "cli"]
    suspects = [source for path in files if re.search("--[a-z]|`ekeys", source := path.read_text("utf-8"))]
    assert suspects
    assert [text for source in suspects for text in texts(ast.parse(source)) if re.search("--[a-z]|`ekeys", text)] == []
