import json
import signal

import pytest

from solver.cli import main, solve
from solver.files.folders import SAMPLES

ARTICLE = [str(SAMPLES / "article/orders.csv"), "--vehicles", str(SAMPLES / "article/vehicles.csv")]


def run(out, *flags, depot="55,45"):
    return main(["solve", *ARTICLE, "--depot", depot, "--out", str(out), "--threads", "1", *flags])


def test_the_front_is_written_cheapest_first(tmp_path, capsys):
    assert run(tmp_path / "plans.json", "--iterations", "30", "--time-measure", "driving") == 0
    written = json.loads((tmp_path / "plans.json").read_text())
    assert (written["format"], written["time_measure"]) == (1, "driving")
    assert written["plans"][0]["cost"] == pytest.approx(3319.4591)
    printed = capsys.readouterr().out
    assert "Cheapest: cost 3,319.46, 22.41 h, 4 vehicles." in printed
    assert "Against the cheapest, it has" in printed and "min more lateness." in printed


def test_a_depot_may_be_negative(tmp_path):
    assert run(tmp_path / "plans.json", "--iterations", "3", depot="-5,-4") == 0


def test_a_bad_setting_touches_no_file(tmp_path, capsys):
    out = tmp_path / "plans.json"
    out.write_text("yesterday")
    assert run(out, "--seconds", "-1") == 2
    assert "seconds must be a number above 0" in capsys.readouterr().err
    assert out.read_text() == "yesterday"


def test_the_plans_never_overwrite_an_input_table(tmp_path, capsys):
    orders = tmp_path / "orders.csv"
    orders.write_text("id,x,y\na,1,1\n")
    assert main(["solve", str(orders), *ARTICLE[1:], "--depot", "0,0", "--out", str(orders)]) == 2
    assert "one of the inputs" in capsys.readouterr().err


def test_ctrl_c_writes_the_plans_found_so_far(tmp_path, monkeypatch, capsys):
    search = solve.solve

    def interrupt(progress):
        if progress.generation == 3 and not pressed:
            pressed.append(True)
            signal.raise_signal(signal.SIGINT)

    pressed = []
    monkeypatch.setattr(solve, "solve", lambda *args, **kw: search(*args, **kw | {"on_progress": interrupt}))
    assert run(tmp_path / "plans.json", "--iterations", "1000000") == 0
    assert json.loads((tmp_path / "plans.json").read_text())["plans"][0]["routes"]
    assert "Stopped early" in capsys.readouterr().out


def test_a_terminal_gets_a_progress_bar(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    run(tmp_path / "plans.json", "--iterations", "3")
    assert "Searching 100%" in capsys.readouterr().err
