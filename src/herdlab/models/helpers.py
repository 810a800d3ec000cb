"""The modules beside a user's model file, which it imports as a script would."""

import ast
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

# `simulate` may name its function as "module:function".
_NAMED_FUNCTION = re.compile(r"([A-Za-z_][\w.]*):[\w.]+")


class Helpers(MetaPathFinder):
    """Found from the source, so that an import inside a function counts too."""

    def __init__(self, model_file: Path) -> None:
        self._folder = model_file.parent
        self.files: set[Path] = set()
        self.imported: set[str] = set()
        self._own: set[str] = set()
        # What each of these modules runs within.
        self.around: Callable[[], AbstractContextManager[object]] = nullcontext
        waiting = [model_file]
        while waiting:
            for module in _imports(waiting.pop(), self._folder):
                top = module.partition(".")[0]
                self.imported.add(top)
                files = set(_files_of(module, self._folder)) - {model_file}
                if files and not self._is_installed(top):
                    self._own.add(top)
                    waiting += files - self.files
                    self.files |= files

    def _is_installed(self, name: str) -> bool:
        """Such a module wins, so that no file beside the model can hide a library."""
        here = (self._folder, Path.cwd())
        elsewhere = [entry for entry in sys.path if Path(entry).resolve() not in here]
        found = PathFinder.find_spec(name, elsewhere)
        return name in sys.stdlib_module_names or bool(found and found.origin)

    def serve(self) -> None:
        """Take over from the last model's helpers, which may have the same names."""
        if self in sys.meta_path:
            return
        names = set(self._own)
        for finder in [finder for finder in sys.meta_path if isinstance(finder, Helpers)]:
            sys.meta_path.remove(finder)
            names |= finder._own
        for name in [name for name in sys.modules if name.partition(".")[0] in names]:
            del sys.modules[name]
        sys.meta_path.insert(0, self)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name.partition(".")[0] not in self._own:
            return None
        PathFinder.invalidate_caches()
        spec = PathFinder.find_spec(name, list(path or [str(self._folder)]))
        if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
            spec.loader = FromSource(name, spec.origin, self)
        return spec


class FromSource(SourceFileLoader):
    """Python's cached bytecode misses an edit of equal length within the same second."""

    def __init__(self, name: str, path: str, helpers: Helpers) -> None:
        super().__init__(name, path)
        self._helpers = helpers

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)

    def exec_module(self, module: ModuleType) -> None:
        with self._helpers.around():
            super().exec_module(module)


def _imports(file: Path, folder: Path) -> Iterator[str]:
    package = file.parent.relative_to(folder).parts
    for node in ast.walk(ast.parse(file.read_bytes(), str(file))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            parts = [*base, *filter(None, [node.module])]
            yield from (".".join([*parts, alias.name]) for alias in node.names)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield from (match[1] for match in [_NAMED_FUNCTION.fullmatch(node.value)] if match)


def _files_of(module: str, folder: Path) -> Iterator[Path]:
    for part in module.split("."):
        folder = folder / part[:200]
        files = (folder / "__init__.py", folder.with_name(f"{folder.name}.py"))
        yield from filter(Path.is_file, files)
