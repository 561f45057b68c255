package greenhouse;

import io.github.bensku.skripty.core.annotation.CallTarget;
import io.github.bensku.skripty.core.annotation.Inputs;
import io.github.bensku.skripty.core.annotation.Returns;
import io.github.bensku.skripty.parser.annotation.Pattern;

/** The sum of two numbers. */
@Inputs({"number/variable", "number"})
@Returns("number")
@Pattern("{0} plus {1}")
public class Plus {

    @CallTarget
    public Number add(Number left, Number right) {
        return left.doubleValue() + right.doubleValue();
    }

    @CallTarget
    public Number add(Greenhouse house, String variable, Number right) {
        return add((Number) house.variables.get(variable), right);
    }
}
