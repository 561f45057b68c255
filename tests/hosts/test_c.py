import pytest

from fourfold.hosts.c import read_names
from fourfold_dialects.s2.semantics.c_api import INSTALLERS as S2
from fourfold_dialects.whcl.semantics.c_api import INSTALLERS as WHCL


def owners(body, installers=S2, before=""):
    source = f"{before}\nint setup(engine * e, cwal_value * ns){{\n{body}\n}}"
    return {name.name: name.owner for name in read_names("a.c", source, installers)}


@pytest.mark.parametrize(
    ("installers", "call"),
    [
        (S2, 's2_define_ukwd(e, "x", 1, v);'),
        (S2, 'rc = s2_var_decl(e, "x", 1, v, 0);'),
        (S2, 'if(s2_install_callback(e, NULL, f, "x", -1, 0, 0, 0, 0)) return 1;'),
        (S2, 's2_install_value(e, (cwal_value *)0, v, "x", 1, 0);'),
        (S2, 's2_set(e, 0 ? ns : NULL, /* key */ "x", 1, v);'),
        (S2, 'k = cwal_new_string_value(e, "x", 1); s2_var_decl_v(e, k, v, 0);'),
        (S2, 'cwal_value * g = cwal_scope_properties(s); cwal_prop_set(g, "x", 1, v);'),
        (WHCL, 'whcl_var_decl(e, scope, true, "x", 1, v);'),
        (WHCL, 'whcl_install_callback(e, NULL, f, "x", 1, 0, 0, 0, 0);'),
    ],
)
def test_variables(installers, call):
    assert owners(call, installers) == {"x": None}


def test_a_table_goes_where_it_is_installed():
    body = """
    { s2_func_def const funcs[] = { S2_FUNC2("a", f), {"b", g, 0, 0, 0, 0}, s2_func_def_empty_m };
      s2_install_functions(e, NULL, funcs, 0); }
    { s2_func_def const funcs[] = { S2_FUNC2("c", f), {0, 0} };
      s2_install_functions(e, ns, funcs, 0); }
    s2_install_functions(e, 0, shared, 0);
    """
    tables = 'static s2_func_def shared[] = { S2_FUNC2("d", f) }, spare[] = { S2_FUNC2("e", f) };'
    assert owners(body, before=tables) == {"a": None, "b": None, "c": "", "d": None, "e": ""}


def test_members_belong_to_the_name_of_their_object():
    source = """int whclsh_extend(whcl_engine * const el, cwal_value * const ns){
      whcl_func_def funcs[] = { WHCL_FUNC2("read", f) };
      whcl_install_functions(el, sensors, funcs, 0);
      whcl_set(el, ns, "sensors", 7, sensors);
      whcl_var_decl(el, NULL, true, "app", 3, app);
      cwal_prop_set(app, "version", 7, v);
    }"""
    assert {name.name: name.owner for name in read_names("a.c", source, WHCL)} == {
        "read": "whcl.sensors",
        "sensors": "whcl",
        "app": None,
        "version": "app",
    }


def test_wrappers_and_defined_names():
    before = """
    #define NAME "a"
    #define GLOBAL(K) rc = s2_var_decl(e, K, \\
        strlen(K), v, 0)
    #define MEMBER(K) cwal_prop_set(ns, K, strlen(K), v)
    static int add(engine * e, char const * name, cwal_value * to){ return s2_set(e, to, name, 1, v); }
    """
    body = 'GLOBAL(NAME); MEMBER("b"); add(e, "c", NULL); add(e, "d", ns);'
    assert owners(body, before=before) == {"a": None, "b": "", "c": None, "d": ""}


def test_what_installs_nothing():
    body = """
    /* s2_define_ukwd(e, "comment", 7, v); */
    #if 0
    s2_define_ukwd(e, "disabled", 8, v);
    #else
    s2_define_ukwd(e, "enabled", 7, v);
    #endif
    s2_define_ukwd(e, computed(), 1, v);
    s2_var_set(e, 0, "unset", 5, NULL);
    whcl_var_decl(e, NULL, true, "other", 5, v);
    """
    assert owners(body) == {"enabled": None}


def test_comments_and_places():
    source = """/* größe 😀 */

    /**
       Beeps once.
    */
    static int beep(args * a){ return 0; }
    int setup(engine * e){
      // The version,
      // as text.
      rc = s2_define_ukwd(e, "version", 7, v);
      s2_define_ukwd(e, "debug", 5, v); /* Set in tests. */
      s2_define_ukwd(e, "plain", 5, v);
      // s2_define_ukwd(e, "old", 3, v);
      s2_install_callback(e, 0, beep, "beep", 4, 0, 0, 0, 0);
    }"""
    names = read_names("a.c", source, S2)
    assert [(source[name.place.start : name.place.end], name.doc, name.is_function) for name in names] == [
        ("version", "The version,\nas text.", False),
        ("debug", "Set in tests.", False),
        ("plain", "", False),
        ("beep", "Beeps once.", True),
    ]


def test_every_cut_of_a_file_is_read():
    source = 'int f(){ d t[] = { S2_FUNC2("a", (0 ? g : h)) }; s2_install_functions(e, (T*)0, t, 0); }'
    assert {name.name for size in range(len(source)) for name in read_names("a.c", source[:size], S2)} == {
        "a"
    }
