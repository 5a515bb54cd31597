"""Help that lists the registry's names, which are looked up only when it is shown."""

from typing import Any

from typer.core import TyperCommand


class ListsStandards(TyperCommand):
    """In an option's help, {codes}, {laws} and the like stand for those names."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        from fdplate.standards import registry

        names = {
            "codes": ", ".join(registry.code_names("floor")),
            "strip_codes": ", ".join(registry.code_names("strip")),
            "steel_codes": ", ".join(registry.code_names("steel")),
            "laws": ", ".join(registry.laws()),
            "default_law": registry.DEFAULT_LAW,
        }
        for option in self.params:
            if text := getattr(option, "help", None):
                vars(option)["help"] = text.format_map(names)
        super().format_help(ctx, formatter)
