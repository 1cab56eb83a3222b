"""Joins ES modules into one script, so that nothing is built and a page needs one file.

Each module keeps its own scope, as the body of a function. Only this much syntax is understood:

    import { a, b } from "./other.js";
    export function a / export async function a / export class A / export const a = 1
    export default, in the entry alone

Any other import or export is refused here, as is a name that its module does not export. Two more
mistakes need a parser, so tests/frontend/eslint.config.js refuses them: several names in one
`export const`, and an `await` outside a function.
"""

import re
from graphlib import TopologicalSorter
from pathlib import Path

_IMPORT = re.compile(r'^import (\{[\w\s,]*\}) from "(\.[^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:function|async function|class|const) (\w+))", re.MULTILINE)
_OTHER = re.compile(r"^(?:import|export(?! default ))\b.*", re.MULTILINE)
_DEFAULT_EXPORT = re.compile(r"^export default .*", re.MULTILINE)


def linked(entry: Path) -> str:
    """Return the entry and all that it imports, as one module with the entry's default export."""
    sources: dict[Path, str] = {}
    order: TopologicalSorter[Path] = TopologicalSorter()  # It refuses a circle.
    unread = [entry.resolve()]
    while unread:
        if (path := unread.pop()) not in sources:
            sources[path] = path.read_text(encoding="utf-8")
            imported = [_target(path, found) for found in _IMPORT.finditer(sources[path])]
            order.add(path, *imported)
            unread += imported
    *modules, last = order.static_order()
    exports = {path: [found[2] for found in _EXPORT.finditer(sources[path])] for path in sources}
    for path, source in sources.items():
        _require_exported(path, source, exports)
    names = {
        path: f"${number}_{re.sub(r'[^a-z]', '_', path.stem)}"
        for number, path in enumerate(modules)
    }
    parts = []
    for path in modules:
        if default := _DEFAULT_EXPORT.search(sources[path]):
            raise _cannot_link(path, default[0])
        body, listed = _body(path, sources[path], names), ", ".join(exports[path])
        parts.append(f"const {names[path]} = (() => {{\n{body}\nreturn {{ {listed} }};\n}})();")
    return "\n".join([*parts, _body(last, sources[last], names)])


def _require_exported(path: Path, source: str, exports: dict[Path, list[str]]) -> None:
    """Refuse an import of a name that would be undefined once the modules are joined."""
    for statement in _IMPORT.finditer(source):
        wanted = filter(None, map(str.strip, statement[1][1:-1].split(",")))
        if not set(wanted).issubset(exports[_target(path, statement)]):
            raise _cannot_link(path, statement[0])


def _target(importer: Path, statement: re.Match[str]) -> Path:
    return (importer.parent / statement[2]).resolve()


def _body(path: Path, source: str, names: dict[Path, str]) -> str:
    body = _IMPORT.sub(lambda found: f"const {found[1]} = {names[_target(path, found)]};", source)
    body = _EXPORT.sub(r"\1", body)
    if other := _OTHER.search(body):
        raise _cannot_link(path, other[0])
    return body


def _cannot_link(path: Path, statement: str) -> SyntaxError:
    return SyntaxError(f"{path.name}: cannot link `{statement}`; see {Path(__file__).name}")
