package greenhouse;

import io.github.bensku.skripty.core.annotation.CallTarget;
import io.github.bensku.skripty.core.annotation.Inputs;
import io.github.bensku.skripty.core.annotation.Returns;
import io.github.bensku.skripty.parser.annotation.Pattern;

/** Whether the first number is the smaller. */
@Inputs({"number", "number"})
@Returns("boolean")
@Pattern("{0} is below {1}")
public class Below {

    @CallTarget
    public boolean compare(Number left, Number right) {
        return left.doubleValue() < right.doubleValue();
    }
}
