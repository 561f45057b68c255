"""The C calls and macros by which a program installs names into s2 and whcl."""

from typing import Literal, NamedTuple


class Installer(NamedTuple):
    """Which arguments of a C call, counted from 0, say what it installs.

    Without a `target`, or with a NULL one, the name goes into a scope. `value` is a C function for the
    kind `callback`. For the kind `table`, `name` is an array of names and callbacks.
    """

    name: int
    target: int | None = None
    value: int | None = None
    kind: Literal["value", "callback", "table"] = "value"


class Installers(NamedTuple):
    calls: dict[str, Installer]
    table_entries: tuple[str, ...]  # macros that take a name and then a callback
    entry_points: dict[str, tuple[int, str]]  # a shell's hook, its parameter, and the object passed there
    scopes: tuple[str, ...]  # calls that give a scope's variables as an object
    string_makers: dict[str, int]  # calls that make a script string, and the argument with its text
    function_makers: tuple[str, ...]  # calls that make a script function of their second argument


_STRING_MAKERS = {"cwal_new_string_value": 1, "cwal_new_xstring_value": 1}
_FUNCTION_MAKERS = ("cwal_new_function_value",)
_ENGINE_CALLS = {
    "cwal_var_decl": Installer(2, value=4),
    "cwal_var_decl_v": Installer(2, value=3),
    "cwal_scope_chain_set": Installer(2, value=4),
    "cwal_scope_chain_set_v": Installer(2, value=3),
    "cwal_scope_chain_set_with_flags": Installer(2, value=4),
    "cwal_scope_chain_set_with_flags_v": Installer(2, value=3),
    "cwal_prop_set": Installer(1, target=0, value=3),
    "cwal_prop_set_v": Installer(1, target=0, value=2),
    "cwal_prop_set_with_flags": Installer(1, target=0, value=3),
    "cwal_prop_set_with_flags_v": Installer(1, target=0, value=2),
}

S2 = Installers(
    calls={
        **_ENGINE_CALLS,
        "s2_define_ukwd": Installer(1, value=3),
        "s2_var_decl": Installer(1, value=3),
        "s2_var_decl_v": Installer(1, value=2),
        "s2_var_set": Installer(2, value=4),
        "s2_var_set_v": Installer(2, value=3),
        "s2_set": Installer(2, target=1, value=4),
        "s2_set_v": Installer(2, target=1, value=3),
        "s2_set_with_flags": Installer(2, target=1, value=4),
        "s2_set_with_flags_v": Installer(2, target=1, value=3),
        "s2_set_from_script": Installer(4, target=3),
        "s2_set_from_script_v": Installer(4, target=3),
        "s2_install_value": Installer(3, target=1, value=2),
        "s2_install_callback": Installer(3, target=1, value=2, kind="callback"),
        "s2_install_functions": Installer(2, target=1, kind="table"),
        **{f"s2_install_{api}": Installer(2, target=1) for api in ("fs", "io", "json", "ob_2", "time")},
    },
    table_entries=("S2_FUNC2", "S2_FUNC2_INTERCEPTOR", "S2_FUNC5", "S2_FUNC6"),
    entry_points={"s2_shell_extend": (1, "s2")},
    scopes=("cwal_scope_properties",),
    string_makers=_STRING_MAKERS,
    function_makers=_FUNCTION_MAKERS,
)

WHCL = Installers(
    calls={
        **_ENGINE_CALLS,
        "whcl_var_decl": Installer(3, value=5),
        "whcl_var_decl_v": Installer(3, value=4),
        "whcl_scope_set_v": Installer(3, value=4),
        "whcl_scope_set_with_flags_v": Installer(3, value=4),
        "whcl_set": Installer(2, target=1, value=4),
        "whcl_set_v": Installer(2, target=1, value=3),
        "whcl_set_with_flags": Installer(2, target=1, value=4),
        "whcl_set_with_flags_v": Installer(2, target=1, value=3),
        "whcl_set_from_script": Installer(4, target=3),
        "whcl_set_from_script_v": Installer(4, target=3),
        "whcl_install_callback": Installer(3, target=1, value=2, kind="callback"),
        "whcl_install_functions": Installer(2, target=1, kind="table"),
    },
    table_entries=("WHCL_FUNC2", "WHCL_FUNC2_XSYM", "WHCL_FUNC5", "WHCL_FUNC6"),
    entry_points={"whclsh_extend": (1, "whcl")},
    scopes=("whcl_scope_props",),
    string_makers=_STRING_MAKERS,
    function_makers=_FUNCTION_MAKERS,
)

INSTALLERS = {"s2": S2, "whcl": WHCL}  # by the dialect's name
