"""``python -m bondfire.language.catalogues`` brings the .po files up to date with the source.

It adds new messages, drops stale ones, and lists what is left to translate.
"""

import ast
import re
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po

from bondfire.language import CATALOGUES, CITED_WORDS, LANGUAGES, catalogue, needs_translation

PACKAGE = CATALOGUES.parent
# The files and folders whose notes can reach a dossier. Other notes are only ever shown in English.
_TRANSLATED_NOTES = re.compile(
    r"assessment/(?!fitted_product)|heat/(?!supplied)|inputs/(?!case|project/|parts/load_table)"
    r"|fastening/(bond|single|steel)\.py|studies/(ambient|comparison|convergence|sweep)\.py"
)
_HEADER = """\
# Bondfire's dossier. The translations are model-made, and no translator has checked them.
# After changing a text in the source, run: python -m bondfire.language.catalogues"""


def messages(package: Path = PACKAGE) -> dict[str, list[str]]:
    """Every template, with the files that hold it."""
    found = {word: ["language/__init__.py"] for word in CITED_WORDS}
    for path in sorted(package.rglob("*.py")):
        name = path.relative_to(package).as_posix()
        for template in _templates(ast.parse(path.read_bytes()), name):
            if needs_translation(template) and name not in found.setdefault(template, []):
                found[template].append(name)
    return found


def _templates(module: ast.Module, file: str) -> Iterator[str]:
    for call in ast.walk(module):
        if not (isinstance(call, ast.Call) and isinstance(call.func, ast.Name)):
            continue
        if call.func.id in ("tr", "phrase"):
            texts = call.args[:1]
        elif call.func.id in ("Note", "warning") and _TRANSLATED_NOTES.match(file):  # partial(Note, …)
            texts = [*call.args[1:2], *(key.value for key in call.keywords if key.arg == "remedy")]
        else:
            continue
        for text in texts:
            try:
                yield from _values(text, module)
            except LookupError:
                raise ValueError(f"{file}, line {text.lineno}: a template must be literal text") from None


def _values(node: ast.expr, module: ast.Module) -> list[str]:
    """The texts that an expression can have."""
    match node:
        case ast.Constant(value=str(text)):
            return [text]
        case ast.IfExp():
            return _values(node.body, module) + _values(node.orelse, module)
        case ast.BinOp(op=ast.Add()):
            return [a + b for a in _values(node.left, module) for b in _values(node.right, module)]
        case ast.Call(func=ast.Name(id="phrase"), args=[template, *_]):
            return _values(template, module)
        case ast.Attribute(value=ast.Name(id=owner), attr=name) if name.isupper():
            imports = (node for node in module.body if isinstance(node, ast.ImportFrom))
            package = next(one.module for one in imports if any(alias.name == owner for alias in one.names))
            return _constant(f"{package}.{owner}", name)
        case ast.Name():
            return _assigned(node, module)
    raise LookupError


def _assigned(name: ast.Name, module: ast.Module) -> list[str]:
    """What a name may hold where it is used. What an ``if`` sets or adds above may have happened or not."""

    def follow(body: list[ast.stmt], texts: list[str]) -> list[str]:
        for node in body:
            has_ended = (node.end_lineno or 0) < name.lineno
            match node:
                case ast.Assign(targets=[ast.Name(id=name.id)]) if has_ended:
                    texts = _values(node.value, module)
                case ast.AugAssign(target=ast.Name(id=name.id)) if has_ended:
                    texts = [a + b for a in texts for b in _values(node.value, module)]
                case ast.ImportFrom() if any(alias.name == name.id for alias in node.names):
                    texts = _constant(node.module or "", name.id)
                case ast.If() if has_ended:
                    texts = [*follow(node.body, texts), *follow(node.orelse, texts)]
                case _ if node.lineno <= name.lineno and not has_ended:
                    inner = [one for one in ast.iter_child_nodes(node) if isinstance(one, ast.stmt)]
                    return follow(inner, texts)
        return texts

    if not (found := follow(module.body, [])):
        raise LookupError
    return found


def _constant(module: str, name: str) -> list[str]:
    return [getattr(import_module(module), name)]


def update(language: str, found: dict[str, list[str]], folder: Path = CATALOGUES) -> list[str]:
    """Rewrite one catalogue, and return its messages that have no translation."""
    known, fresh = catalogue(language), Catalog(language, header_comment=_HEADER, fuzzy=False)
    for template, files in found.items():
        fresh.add(template, known.get(template, ""), [(file, 0) for file in files]).flags.clear()
    with (folder / f"{language}.po").open("wb") as file:
        # Babel's own header has dates, which would change the file on each run.
        file.write(f'{_HEADER}\nmsgid ""\nmsgstr ""\n"Language: {language}\\n"\n'.encode())
        file.write(b'"Content-Type: text/plain; charset=UTF-8\\n"\n\n')
        write_po(file, fresh, width=110, omit_header=True, sort_by_file=True, include_lineno=False)
    return [template for template in found if template not in known]


def main() -> int:
    found = messages()
    missing = [f"{code}.po lacks {text!r}" for code in LANGUAGES[1:] for text in update(code, found)]
    print(*missing, f"{len(found)} messages; {len(missing)} translations are missing.", sep="\n")
    return bool(missing)


if __name__ == "__main__":
    sys.exit(main())
