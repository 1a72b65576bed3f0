"""What would spoil a session is refused before it begins."""

import pytest
from lab import attempt, scenario


@pytest.mark.parametrize("action", [{"play": {"file": "notes.txt"}}, {"show": {"picture": "notes.txt"}}])
@pytest.mark.parametrize("command", [["check"], ["drive", "--headless", "--duration", 1]])
def test_a_file_that_is_no_sound_or_picture_is_an_error_with_its_line(tmp_path, action, command):
    (tmp_path / "notes.txt").write_text("Neither of them")
    file = scenario(tmp_path / "study.yaml", rules=[{"when": "time > 99", **action}])
    done = attempt(command[0], file, *command[1:])
    assert done.returncode == 1
    assert f"study.yaml:{len(file.read_text().splitlines())}:" in done.stderr
    assert "notes.txt" in done.stderr


def test_a_person_does_not_start_a_search_without_a_second_display(tmp_path):
    file = scenario(tmp_path / "study.yaml", tasks={"rings": {"type": "search"}})
    done = attempt("drive", file, "--headless", "--driver", "udp", "--port", 0)
    assert (done.returncode, "only 'roadloom serve' offers" in done.stderr) == (1, True)


def test_a_word_for_a_variable_that_is_no_factor_is_wrong_usage(tmp_path):
    done = attempt(
        "drive", scenario(tmp_path / "study.yaml", variables={"load": 0}), "--headless", "--set", "load=high"
    )
    assert (done.returncode, "--set load: expected a number, but found 'high'" in done.stderr) == (2, True)
