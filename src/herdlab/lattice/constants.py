"""Lets numba carry a variant in a type, so that each function is compiled for its options alone.

As an ordinary tuple it would fold away only in the outermost kernel, at twice the compile time.
"""

from dataclasses import astuple, dataclass
from typing import Any

from numba import types
from numba.core.imputils import lower_constant
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
)


@dataclass(frozen=True)
class Constants:
    """Its fields are whole numbers and truth values."""

    @property
    def name(self) -> str:
        return "_".join([type(self).__name__, *(str(int(option)) for option in astuple(self))])


class _VariantType(types.Dummy):
    def __init__(self, variant: Constants) -> None:
        self.variant = variant
        super().__init__(variant.name)


register_model(_VariantType)(models.OpaqueModel)
typeof_impl.register(Constants)(lambda variant, context: _VariantType(variant))
lower_constant(_VariantType)(lambda context, builder, kind, variant: context.get_dummy_value())


def _type_of(option: int) -> Any:
    return types.boolean if isinstance(option, bool) else types.int64


@infer_getattr
class _Options(AttributeTemplate):
    key = _VariantType

    def generic_resolve(self, kind: _VariantType, name: str) -> Any:
        return _type_of(getattr(kind.variant, name))


@lower_getattr_generic(_VariantType)
def _option(context: Any, builder: Any, kind: _VariantType, value: Any, name: str) -> Any:
    option = getattr(kind.variant, name)
    return context.get_constant(_type_of(option), option)
