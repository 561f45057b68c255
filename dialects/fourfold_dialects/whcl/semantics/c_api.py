"""The C calls and macros by which a program installs names into whcl."""

from fourfold_dialects.core.hosted import Installer, Installers
from fourfold_dialects.cwal.semantics.c_api import ENGINE_CALLS, FUNCTION_MAKERS, STRING_MAKERS

INSTALLERS = Installers(
    calls={
        **ENGINE_CALLS,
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
    string_makers=STRING_MAKERS,
    function_makers=FUNCTION_MAKERS,
)
