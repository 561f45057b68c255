package greenhouse;

import io.github.bensku.skripty.core.annotation.CallTarget;
import io.github.bensku.skripty.core.annotation.Inputs;
import io.github.bensku.skripty.core.annotation.Returns;
import io.github.bensku.skripty.parser.annotation.Pattern;

/** Sends a message to the person that a variable names. */
@Inputs({"variable/text", "text"})
@Returns("void")
@Pattern("tell {0} {1}")
public class Tell {

    @CallTarget
    public void tell(Greenhouse house, String who, String message) {
        System.out.println(house.variables.getOrDefault(who, who) + ": " + message);
    }
}
