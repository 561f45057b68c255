package greenhouse;

import io.github.bensku.skripty.core.AstNode;
import io.github.bensku.skripty.core.annotation.CallTarget;
import io.github.bensku.skripty.core.annotation.Inputs;
import io.github.bensku.skripty.core.annotation.Returns;
import io.github.bensku.skripty.core.expression.Expression;
import io.github.bensku.skripty.core.expression.ExpressionRegistry;
import io.github.bensku.skripty.core.type.SkriptType;
import io.github.bensku.skripty.core.type.TypeSystem;
import io.github.bensku.skripty.parser.expression.ExpressionLayer;
import io.github.bensku.skripty.parser.expression.ExpressionParser;
import io.github.bensku.skripty.parser.expression.LiteralParser;
import io.github.bensku.skripty.parser.pattern.Pattern;
import io.github.bensku.skripty.parser.script.BlockParser;
import io.github.bensku.skripty.parser.script.Scope;
import io.github.bensku.skripty.parser.script.ScopeRegistry;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Puts the greenhouse's language together. */
public class Language {

    /** Keeps a value in a variable. */
    @Inputs({"variable", "text/number"})
    @Returns("void")
    public static class Remember {

        @CallTarget
        public void number(Greenhouse house, String variable, Number value) {
            house.variables.put(variable, value);
        }

        @CallTarget
        public void text(Greenhouse house, String variable, String value) {
            house.variables.put(variable, value);
        }
    }

    public static BlockParser parser() {
        TypeSystem types = new TypeSystem();
        types.registerTypes(Types.class);

        ExpressionRegistry registry = new ExpressionRegistry();
        for (Object annotated : List.of(new Below(), new Moisture(), new Plus(), new Tell(), new Water())) {
            registry.makeCallable(types, annotated);
        }
        Expression condition = registry.makeCallable(types, new If());
        ExpressionLayer layer = ExpressionLayer.forAnnotatedRegistry(registry);
        layer.register(registry.makeCallable(types, new Remember()), Pattern.parse("remember {1} as {0}"));
        // The moisture below which a plant wilts.
        layer.register(registry.makeConstant(Types.NUMBER, 10), Pattern.create("the wilting point"));

        LiteralParser[] literals = {
            enclosed('"', '"', Types.TEXT), enclosed('{', '}', Types.VARIABLE), new NumberParser(),
        };
        ExpressionParser expressions = new ExpressionParser(literals, layer);
        ScopeRegistry scopes = new ScopeRegistry(registry);
        Scope everywhere = new Scope(expressions, scopes, expressions);
        scopes.register(condition, everywhere);
        return new BlockParser(everywhere);
    }

    private static LiteralParser enclosed(char opener, char closer, SkriptType type) {
        return (state, line, start) -> {
            if (start == line.length || line[start] != opener) {
                return null;
            }
            int end = start + 1;
            while (end < line.length && line[end] != closer) {
                end++;
            }
            if (end == line.length) {
                return null;
            }
            String inside = new String(line, start + 1, end - start - 1, StandardCharsets.UTF_8);
            return new LiteralParser.Result(new AstNode.Literal(type, inside), end + 1);
        };
    }
}
