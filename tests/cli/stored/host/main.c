int init(s2_engine *se) { return s2_var_decl(se, "installed", 9, value, 0); }
