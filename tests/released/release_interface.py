"""The public names, commands and case keys, as plain data in which an addition changes nothing."""

import builtins
import dataclasses
import importlib
import inspect
import pkgutil
import re
from collections.abc import Mapping

from typer.main import get_command

import fdplate
import fdplate.codes
from fdplate.cli.commands import app


def python_names():
    found = pkgutil.iter_modules(fdplate.codes.__path__)
    names = ["fdplate", *(f"fdplate.codes.{m.name}" for m in found if not m.name.startswith("_"))]
    modules = {name: importlib.import_module(name) for name in names}
    return {
        name: {
            key: {} if key == "__version__" else _public(getattr(module, key))
            for key in getattr(module, "__all__", ())
        }
        for name, module in modules.items()
    }


def _public(thing):
    if inspect.isclass(thing):
        return _class(thing)
    return _signature(thing) if inspect.isroutine(inspect.unwrap(thing)) else _constant(thing)


def _class(cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("fdplate")]
    names = {name for base in own for name in (*vars(base), *inspect.get_annotations(base))}
    members = {name: getattr(cls, name, None) for name in sorted(names) if name[0] != "_"}
    bases = {
        base.__name__: True
        for base in cls.__mro__[1:]
        if base is Mapping or base.__name__ in (*dir(builtins), *fdplate.__all__)
    }
    return {
        **({} if issubclass(cls, BaseException) else _signature(cls)),
        "bases": bases,
        "members": {
            name: _signature(member) if inspect.isroutine(member) and callable(member) else {}
            for name, member in members.items()
        },
    }


def _signature(function):
    given = inspect.signature(function).parameters.values()
    rows = [
        {"name": p.name, "kind": p.kind.name}
        | ({} if p.kind in (p.KEYWORD_ONLY, p.VAR_KEYWORD) else {"position": position})
        | ({} if p.default is p.empty else {"default": _constant(p.default)})
        for position, p in enumerate(given)
    ]
    needed = [p.name for p in given if p.default is p.empty and "VAR" not in p.kind.name]
    return {"parameters": rows, "required": dict.fromkeys(needed, True)}


def _constant(value):
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, float):
        return float(value) if abs(value) < float("inf") else str(value)
    if dataclasses.is_dataclass(value) and not inspect.isclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {str(key): _constant(item) for key, item in value.items() if str(key)[:1] != "_"}
    if isinstance(value, list | tuple):
        return [_constant(item) for item in value]
    # Type aliases and other objects need only exist.
    return {}


def commands():
    group = get_command(app)
    return {name: _command(item) for name, item in {"fdplate": group, **group.commands}.items()}


def _command(command):
    found = {"arguments": {}, "flags": {}, "required": {}}
    for given in command.params:
        # Typer has kept the choices in both of these.
        described = getattr(given, "type", None) or getattr(given, "type_descriptor", None)
        choices = getattr(described, "choices", None)
        row = {
            "default": _constant(str(given.default) if given.default else None),
            "values": 0 if getattr(given, "is_flag", False) else given.nargs,
            "repeats": bool(given.multiple),
        }
        if choices:
            row["choices"] = dict.fromkeys(map(str, choices), True)
        if given.param_type_name == "argument":
            names = [str(len(found["arguments"]))]
            found["arguments"][names[0]] = row
        else:
            names = [*given.opts, *given.secondary_opts]
            found["flags"] |= dict.fromkeys(names, row)
        if given.required:
            found["required"][max(names, key=len)] = True
    return found


def accepts(command, flag, value):
    """Whether the command line takes this value, as one of a list or as free text."""
    parser, words = get_command(app).commands[command], []
    for given in parser.params:
        if given.param_type_name == "argument":
            words.append(value if flag == str(len(words)) else "any")
    for given in parser.params:
        if given.param_type_name == "option" and (given.required or flag in given.opts):
            words += [given.opts[0], value if flag in given.opts else "any"]
    return value in parser.make_context(command, words).params.values()


def case_keys(schema):
    """Each key's path, such as `floor:columns[].at`, with the types and words that it takes."""
    found = {}

    def visit(node, path):
        if "$ref" in node:
            visit(schema["$defs"][node["$ref"].rpartition("/")[2]], path)
        row = found.setdefault(path, {"types": {}, "words": {}, "required": {}})
        for key in ("anyOf", "oneOf", "allOf"):
            for branch in node.get(key, ()):
                visit(branch, path)
        words = node.get("enum", [node["const"]] if "const" in node else [])
        types = node.get("type", [])
        types = [types] if isinstance(types, str) else types
        row["words"] |= dict.fromkeys(map(str, words), True)
        row["types"] |= dict.fromkeys(types, True)
        if "string" in types and not words:
            row["types"]["any text"] = True
        row["required"] |= dict.fromkeys(node.get("required", ()), True)
        for key, child in node.get("properties", {}).items():
            visit(child, re.sub(r":\.", ":", f"{path}.{key}"))
        for key, suffix in (("items", "[]"), ("additionalProperties", ".*")):
            if isinstance(node.get(key), dict):
                visit(node[key], path + suffix)

    for branch in schema["oneOf"]:
        whole = schema["$defs"][branch["$ref"].rpartition("/")[2]] if "$ref" in branch else branch
        for kind in {"floor", "panel", "strip"} & set(whole["required"]):
            visit(whole, f"{kind}:")
    return found
