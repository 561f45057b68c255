"""The texts that the examples of several rules are made from."""

from fourfold_dialects.core.rules import Example

BLOCK = 'if "a" is "b":\n    print "same"\n    crash\n'

TOML = '[[skripty.expression]]\npattern = "greet {0}"\ninputs = ["text"]\nreturns = "void"\n'
PATTERN = '@Pattern("greet {0}")\n'
JAVA = '@Inputs({"text"})\n@Returns("void")\n' + PATTERN + "class Greet {}\n"


def toml_example(bad: str) -> tuple[Example]:
    return (Example("skripty", bad, TOML, path="fourfold.toml"),)


def java_example(bad: str, good: str = JAVA) -> tuple[Example]:
    return (Example("skripty", bad, good, path="Greet.java"),)


def set_up(*statements: str) -> str:
    """A class whose `main` runs some statements."""
    lines = (
        "TypeSystem types = new TypeSystem();",
        "ExpressionRegistry registry = new ExpressionRegistry();",
        "ExpressionLayer layer = new ExpressionLayer();",
    )
    used = [line for line in lines if line.split()[1] in " ".join(statements)]
    body = "".join(f"        {line}\n" for line in (*used, *statements))
    return f"class Host {{\n    public static void main(String[] arguments) {{\n{body}    }}\n}}\n"


def with_second_class(pattern: str) -> str:
    return f"{JAVA}\n" + JAVA.replace("greet {0}", pattern).replace("Greet", "Warmly")
