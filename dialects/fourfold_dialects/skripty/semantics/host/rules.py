"""The rules that are raised while a vocabulary is read."""

from fourfold_dialects.core.rules import Rule
from fourfold_dialects.skripty.syntax.rule_examples import (
    JAVA,
    PATTERN,
    TOML,
    java_example,
    set_up,
    toml_example,
)

INVALID_PATTERN = Rule(
    "invalid-pattern",
    "error",
    "A definition that Skripty refuses to register.",
    "It is reported in the Java or in fourfold.toml. `greet {1}` with a single input is out of "
    "range; write `greet {0}`. Each required input stands once in a pattern, optional inputs come "
    "last, and one of the first two parts is literal text. A literal's regular expression must "
    "compile.",
    toml_example(TOML.replace("{0}", "{1}")),
)
_TYPES = 'types.registerType("text", SkriptType.create(String.class));'
_REGISTERED = set_up(_TYPES, "registry.makeCallable(types, new Greet());")
UNKNOWN_TYPE = Rule(
    "unknown-type",
    "error",
    "A type name that the Java host never registers.",
    "Skripty looks up each name in `@Inputs`, `@Returns` and `@Type` when the host starts, and throws if "
    "its `TypeSystem` lacks one. Where Fourfold cannot see the class or all the types being registered, a "
    "likely misspelling gets a warning.",
    java_example(JAVA.replace("void", "viod") + _REGISTERED, JAVA + _REGISTERED),
)
INVALID_REGISTRATION = Rule(
    "invalid-registration",
    "error",
    "Set-up code of a Java host that throws when it runs.",
    "A type is registered twice or its field is not public; a class that is given to `makeCallable` lacks "
    "`@Inputs` or `@Returns`; a `@CallTarget` is not public, or does not fit the inputs or the return "
    "type; or a builder is used in an order that Skripty refuses.",
    java_example(JAVA + set_up(_TYPES, _TYPES), JAVA + _REGISTERED),
)
REPEATED_PATTERN = Rule(
    "repeated-pattern",
    "hint",
    "A Java class with several `@Pattern` annotations.",
    "Java wraps them in `@Patterns`, which Skripty does not look for, so it drops the expression "
    "unless the host registers the patterns itself. Fourfold reads them all.",
    java_example(JAVA.replace(PATTERN, PATTERN + '@Pattern("hail {0}")\n')),
)
INCOMPLETE_EXPRESSION = Rule(
    "incomplete-expression",
    "info",
    "An expression of a Java host that can be read only in part.",
    "Its class lacks `@Pattern`, `@Inputs` or `@Returns`, or a type is not a constant of the host's "
    "source. An unknown type lets any value through.",
    java_example(JAVA.replace('@Returns("void")\n', "")),
)
_CONSTANT = 'layer.register(registry.makeConstant(SkriptType.VOID, null), Pattern.parse("wave"));'
UNREAD_VOCABULARY = Rule(
    "unread-vocabulary",
    "info",
    "A part of a Java host's vocabulary that Fourfold could not read.",
    "A pattern is computed at run time, a literal parser cannot be followed, or some of the host is not "
    "Java source that Fourfold can see. A line that might use that part is no error. The notice stands at "
    "the Java, and once in each script that has such a line. To have those lines checked, declare the "
    "literal under `[[skripty.literal]]`, or declare the patterns under `[[skripty.expression]]` and set "
    "`complete = true` under `[skripty]`.",
    java_example(set_up(_CONSTANT.replace('"wave"', 'System.getenv("WORD")')), set_up(_CONSTANT)),
)
