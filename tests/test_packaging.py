"""The wheel, run from another folder with nothing of the checkout in reach."""

import os
import re
import subprocess
import sys
import textwrap
import venv
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from scripts.build_hook import with_installed_imports
from tests.live.days import Office
from tests.server.serving import free_port

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed") / "Program Files" / "Jörg 王"
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path_factory.mktemp("wheel")), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture
def python(installed, tmp_path):
    """Runs Python as a user would, in a folder that has a `solver.py` and a `ui.py` of their own."""
    for name in ("solver", "ui"):
        (tmp_path / f"{name}.py").write_text("MINE = True\n")

    def run(*arguments, status=0, **settings):
        environment = os.environ | {"PYTHONPATH": str(installed), "PYTHONUTF8": "1"} | settings
        command = [sys.executable, *map(textwrap.dedent, arguments)]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    return run


def test_the_wheel_holds_the_whole_app_under_one_name(installed):
    assert {path.name.split("-")[0] for path in installed.iterdir()} == {"fleetfront"}
    for name in ("py.typed", "app.py", ".streamlit/config.toml", "data/article/orders.csv", "ui/static/style.css"):
        assert (installed / "fleetfront" / name).is_file()


def test_no_string_in_the_wheel_names_a_module_as_the_checkout_does(installed):
    modules = [path.stem for package in ("solver", "ui") for path in (ROOT / package).iterdir()]
    named = re.compile(rf"""["'](solver|ui)\.({"|".join(map(re.escape, modules))})\b""")
    assert [path for path in installed.rglob("*.py") if named.search(path.read_text(encoding="utf-8"))] == []


def test_the_build_changes_our_imports_and_nothing_else():
    code = (
        '''"""\nfrom solver import a\n"""\nfrom solvers import b\nif "é": from ui.x import c; from solver import d\n'''
    )
    changed = code.replace("from ui.x", "from fleetfront.ui.x").replace("solver import d", "fleetfront.solver import d")
    assert with_installed_imports(code.encode(), "a.py").decode() == changed
    with pytest.raises(ValueError, match=r"a\.py, line 2"):
        with_installed_imports(b"import os\nimport solver.model\n", "a.py")


def test_the_installed_program_runs_from_any_folder(python, tmp_path):
    (tmp_path / "orders.csv").write_text("Order;Latitude;Longitude\n007;47,1;9,5\n")
    assert python("-m", "fleetfront", "read", "orders.csv").splitlines()[1].startswith("007,47.1,9.5")


@pytest.mark.parametrize("first", ["import solver, ui", ""], ids=["imported before", "imported after"])
def test_a_users_own_solver_and_ui_stay_theirs(python, first):
    program = f"""
        import sys
        path = sys.path.copy()
        {first}
        from fleetfront import *
        day = Day((Order("a", (3, 4)),), (Vehicle("van", 1, 1, 2),), (0, 0))
        cost = price_plan(Problem(day, StraightLines(day)), [Route("van", (("a",),))]).cost
        import solver, ui
        print(cost, solver.MINE, ui.MINE, sys.path == path)
    """
    assert python("-c", program).split() == ["20.0", "True", "True", "True"]


def test_pickles_load_in_a_fresh_process(python):
    writing = """
        import pathlib, pickle, fleetfront as ff
        day = ff.Day((ff.Order("a", (3, 4), demand=5),), (ff.Vehicle("van", 1, 1, 2),), (0, 0))
        problem = ff.Problem(day, ff.StraightLines(day))
        plan = ff.price_plan(problem, [ff.Route("van", (("a",),))])
        pathlib.Path("kept").write_bytes(pickle.dumps((day.orders[0], problem, plan, ff.SearchSettings(seed=3))))
    """
    reading = """
        import pathlib, pickle
        order, problem, plan, settings = pickle.loads(pathlib.Path("kept").read_bytes())
        import fleetfront as ff
        print(type(order) is ff.Order, ff.price_plan(problem, plan.routes).cost, len(plan.faults), settings.seed)
    """
    python("-c", writing)
    assert python("-c", reading).split() == ["True", "20.0", "1", "3"]


def test_a_type_checker_sees_the_real_types(python, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import fleetfront as ff\n"
        "from fleetfront import Order\n"
        "cost: float = ff.solve(ff.Problem(day := ff.read_day('a.vrp'), ff.StraightLines(day))).plans[0].cost\n"
        "hours: str = ff.solve(ff.Problem(day, ff.StraightLines(day))).plans[0].time_h\n"
        "Order('a', (0, 0), demand='much')\n"
        "ff.Orders\n"
    )
    venv.create(tmp_path / "bare", symlinks=os.name != "nt")  # without numpy's stubs, mypy is quick
    bare = tmp_path / "bare" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    report = python(
        "-m", "mypy", "--strict", "--cache-dir", os.devnull, f"--python-executable={bare}", "mine.py", status=1
    )
    errors = re.findall(r"^mine\.py:(\d+): error: .*\[(.*)\]$", report, re.MULTILINE)
    assert errors == [("4", "assignment"), ("5", "arg-type"), ("6", "attr-defined")]


def test_the_installed_drivers_server_serves_a_drivers_page(python):
    token, port = Office().token("red"), free_port()
    program = f"""
        import time, urllib.request
        from fleetfront.solver.server import running
        running.ensure_running()
        while not ((state := running.server_state()).listening or state.trouble):
            time.sleep(0.05)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler(dict()))
        print(state.trouble, *(direct.open(state.base + "/d/{token}" + path).status for path in ("", "/route")))
    """
    assert python("-c", program, FLEETFRONT_DRIVER_PORT=str(port)).split() == ["200", "200"]


def test_the_installed_dashboard_opens(python):
    program = """
        import os, sys, solver, ui, fleetfront
        from streamlit.testing.v1 import AppTest
        app = AppTest.from_file(fleetfront.__path__[0] + "/app.py", default_timeout=120).run()
        print(len(app.exception), len(app.title), flush=True)
        os._exit(0)
    """
    assert python("-c", program, NUMBA_DISABLE_JIT="1").split() == ["0", "1"]


def test_an_installed_study_starts_its_workers(python):
    flags = ["--algorithms", "nsga2", "--seeds", "1", "--iterations", "2", "--population", "8", "--workers", "1"]
    assert "NSGA-II" in python("-m", "fleetfront", "compare", "zdt1", *flags)


def test_an_installed_kernel_is_compiled_once(python, installed):
    (installed / "fleetfront/solver/doubling.py").write_text(
        "from fleetfront.solver.algorithms.compiler.jit import kernel\n@kernel\ndef double(x):\n    return 2 * x\n"
    )
    program = "from fleetfront.solver.doubling import double; print(double(4), len(double.stats.cache_hits))"
    assert [python("-c", program).split() for _ in range(2)] == [["8", "0"], ["8", "1"]]
