"""The C calls and macros by which a program installs names into s2."""

from fourfold_dialects.core.hosted import Installer, Installers
from fourfold_dialects.cwal.semantics.c_api import ENGINE_CALLS, FUNCTION_MAKERS, STRING_MAKERS

INSTALLERS = Installers(
    calls={
        **ENGINE_CALLS,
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
    string_makers=STRING_MAKERS,
    function_makers=FUNCTION_MAKERS,
)
