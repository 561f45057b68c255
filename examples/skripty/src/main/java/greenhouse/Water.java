package greenhouse;

import io.github.bensku.skripty.core.annotation.CallTarget;
import io.github.bensku.skripty.core.annotation.Inputs;
import io.github.bensku.skripty.core.annotation.Returns;
import io.github.bensku.skripty.parser.annotation.Pattern;

/** Opens the valve of a bed until it has had so many litres. */
@Inputs({"text", "number/variable"})
@Returns("void")
@Pattern("water {0} with {1} litres")
public class Water {

    @CallTarget
    public void water(Greenhouse house, String bed, Number litres) {
        house.water(bed, litres.doubleValue());
    }

    @CallTarget
    public void water(Greenhouse house, String bed, String variable) {
        water(house, bed, (Number) house.variables.get(variable));
    }
}
