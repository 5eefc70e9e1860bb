"""`help` and an editor tell all that there is to the public names."""

import ast
import dataclasses
import inspect
import re

import pytest

import msched
from msched.problems import families


def parameters_of(thing):
    if dataclasses.is_dataclass(thing):
        return [field.name for field in dataclasses.fields(thing)]
    if inspect.isclass(thing):
        return list(getattr(thing, "model_fields", ()))
    return list(inspect.signature(thing).parameters)


@pytest.mark.parametrize("name", msched.__all__)
def test_a_docstring_explains_each_parameter_and_no_other(name):
    thing = getattr(msched, name)
    explained = re.findall(r"^    \**([a-z_]+): ", inspect.cleandoc(thing.__doc__), re.M)
    assert sorted(explained) == sorted(parameters_of(thing))


@pytest.mark.parametrize("model", [family.model for family in families().values()])
def test_a_class_tells_type_checkers_its_real_fields_and_defaults(model):
    nodes = ast.walk(ast.parse(inspect.getsource(model)))
    [typed] = [node.args for node in nodes if getattr(node, "name", None) == "__init__"]
    told = {
        argument.arg: ast.literal_eval(default) if default else "required"
        for argument, default in zip(typed.kwonlyargs, typed.kw_defaults, strict=True)
    }
    fields = model.model_fields.items()
    assert told == {name: "required" if field.is_required() else field.default for name, field in fields}
