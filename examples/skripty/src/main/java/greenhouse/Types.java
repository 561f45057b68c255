package greenhouse;

import io.github.bensku.skripty.core.type.SkriptType;

/** The types of the language. Scripts and annotations know each by its field's name, in lower case. */
public class Types {

    public static final SkriptType TEXT = SkriptType.create(String.class);
    public static final SkriptType NUMBER = SkriptType.create(Number.class);
    public static final SkriptType BOOLEAN = SkriptType.create(boolean.class);
    public static final SkriptType VARIABLE = SkriptType.create(String.class);
}
