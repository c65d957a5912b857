"""Showing a function's ``**options`` as keywords of its own, to ``help`` and to notebooks."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from bondfire.inputs.option import declared
from bondfire.inputs.values import Numbers

Function = TypeVar("Function", bound=Callable[..., Any])


def takes(*models: type, lists: bool = False) -> Callable[[Function], Function]:
    """Decorate a function that ends in ``**options``. With ``lists``, those that a study varies take one."""

    def decorate(function: Any) -> Any:
        signature = inspect.signature(function)
        own = [one for one in signature.parameters.values() if one.kind is not one.VAR_KEYWORD]
        kinds = {
            name: option.keyword_type | Numbers if lists and option.is_list else option.keyword_type
            for model in models
            for name, option in declared(model).items()
            if name not in signature.parameters
        }
        keyword = inspect.Parameter.KEYWORD_ONLY
        added = [
            inspect.Parameter(name, keyword, default=None, annotation=kind) for name, kind in kinds.items()
        ]
        function.__signature__ = signature.replace(parameters=[*own, *added])
        function.__annotations__ = {**function.__annotations__, **kinds}
        return function

    return decorate
