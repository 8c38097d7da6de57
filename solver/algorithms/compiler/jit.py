"""How functions are compiled. Kernels release the GIL, so that pages stay alive and searches use every core."""

import hashlib
import inspect
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

from numba import njit, types
from numba.core import event

from solver.algorithms.compiler.kernel_cache import KernelCache
from solver.algorithms.compiler.kernel_parts import LinkOnlyCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

# Without wrappers for Python and without reference counts, a function compiles sooner and runs faster.
_INNER: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_INNER |= {"no_rewrites": True, "pipeline_class": LinkOnlyCompiler}
_SMALL_BYTES = 500  # of bytecode
_MODEL = Path(__file__).parents[2] / "model"


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, once per install."""
    # Numba renews its cache when the function's own file changes, but not when a file that it calls does.
    function.__qualname__ += "_" + _digest(Path(inspect.getfile(function)).parent)
    dispatcher: Any = njit(nogil=True, error_model="numpy")(function)
    dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def inner(function: Function) -> Function:
    """Compile a function that only kernels call (from Python it would crash). It cannot allocate arrays."""
    return cast(Function, _compile_once(njit(**_INNER)(function)))


def inline(function: Function) -> Function:
    """As `inner`, for a small function that is copied into its callers."""
    return cast(Function, _compile_once(njit(forceinline=True, **_INNER)(function)))


@cache
def _compiled(function: Any) -> Any:
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(names.get(name), FunctionType):
            names[name] = _compiled(names[name])
    twin = FunctionType(function.__code__, names, function.__name__)
    twin.__qualname__ = function.__qualname__
    return inline(twin) if len(function.__code__.co_code) < _SMALL_BYTES else inner(twin)


def compiled(function: Function) -> Function:
    """As `inner`, for a function that Python calls too, together with those that it calls. It stays as it is."""
    return cast(Function, _compiled(function))


def when_compiling(tell: Callable[[], None]) -> AbstractContextManager[None]:
    """Within this, `tell` is called once if a kernel is not in the cache and has to be compiled."""
    tell_once = cache(tell)

    class Listener(event.Listener):
        def on_start(self, _: event.Event) -> None:
            tell_once()

        def on_end(self, _: event.Event) -> None:
            pass

    return event.install_listener("numba:compile", Listener())


def _compile_once(dispatcher: Any) -> Any:
    """Pass every whole number as 64 bits. Numba would compile anew for each width, and for each literal."""
    resolve = dispatcher.get_call_template

    def resolve_widened(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        plain = map(types.unliteral, arguments)
        return resolve(tuple(types.int64 if isinstance(kind, types.Integer) else kind for kind in plain), keywords)

    dispatcher.get_call_template = resolve_widened
    return dispatcher


@cache
def _digest(folder: Path) -> str:
    """With the model's files, whose constants and functions are compiled in."""
    files = (file for each in (folder, _MODEL) for file in sorted(each.glob("*.py")))
    return hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()[:8]
