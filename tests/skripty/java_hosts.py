"""Java hosts for tests. They live in memory, and are only read, so they leave out their imports."""

from fourfold.hosts.java.program import read_program
from fourfold_dialects.registry import DIALECTS
from tests.support.projects import MemoryHost

TYPES = """public class Types {
    public static final SkriptType TEXT = SkriptType.create(String.class);
    public static final SkriptType NUMBER = SkriptType.create(Number.class);
}"""
SAY = '@Inputs({"text/number"}) @Returns("void") @Pattern("say {0}") public class Say {}'


class JavaHost(MemoryHost):
    def __init__(self, sources, settings=None):
        super().__init__(settings=settings)
        self.sources = {f"{name}.java": text for name, text in sources.items()}
        self.program = None

    def host_program(self, script, library):
        self.program = self.program or read_program(self.sources, {}, library)
        return self.program


def sources(set_up="", members="", **others):
    """A host that says `say {0}`, runs `set_up` in its `main`, and has helpers to keep that short."""
    host = f"""public class Host {{
    static ExpressionRegistry registry = new ExpressionRegistry();
    static ExpressionLayer layer = new ExpressionLayer();
    static TypeSystem types = new TypeSystem();
    static Expression nothing() {{ return registry.makeConstant(SkriptType.VOID, null); }}
    static void add(String pattern) {{ layer.register(nothing(), Pattern.parse(pattern)); }}
    public static void main(String[] arguments) throws Exception {{
        types.registerTypes(Types.class);
        add("stop");
        {set_up}
    }}
    {members}
}}"""
    return {"Types": TYPES, "Say": SAY, "Host": host, **others}


class Hosted:
    def __init__(self, java, **settings):
        self.host = JavaHost(java, settings)
        self.project = DIALECTS["skripty"].project(self.host)

    def open(self, text, path="main.sk"):
        return self.project.open(path, text)

    def verdict(self, text):
        found = sorted(self.open(text).diagnostics())
        if any(one.severity == "error" for one in found):
            return "error"
        return "unchecked" if any(one.code == "unread-vocabulary" for one in found) else "ok"

    def findings(self):
        """Each as its code, its severity and the Java that it marks."""
        return [
            (one.code, one.severity, self.host.sources.get(path, "")[one.start : one.end])
            for path, found in self.project.host_diagnostics().items()
            for one in found
        ]
