"""The C calls of the cwal engine by which a program installs names, in s2 and whcl alike."""

from fourfold_dialects.core.hosted import Installer

STRING_MAKERS = {"cwal_new_string_value": 1, "cwal_new_xstring_value": 1}
FUNCTION_MAKERS = ("cwal_new_function_value",)
ENGINE_CALLS = {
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
