package greenhouse;

import io.github.bensku.skripty.core.annotation.CallTarget;
import io.github.bensku.skripty.core.annotation.Inputs;
import io.github.bensku.skripty.core.annotation.Returns;
import io.github.bensku.skripty.parser.annotation.Pattern;

/** How wet a bed's soil is, from 0 to 100. */
@Inputs({"text"})
@Returns("number")
@Pattern("moisture of {0}")
public class Moisture {

    @CallTarget
    public Number measure(Greenhouse house, String bed) {
        return house.moisture.getOrDefault(bed, 0.0);
    }
}
