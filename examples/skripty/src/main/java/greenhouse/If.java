package greenhouse;

import io.github.bensku.skripty.core.annotation.CallTarget;
import io.github.bensku.skripty.core.annotation.Inputs;
import io.github.bensku.skripty.core.annotation.Returns;
import io.github.bensku.skripty.core.flow.ScopeEntry;
import io.github.bensku.skripty.parser.annotation.Pattern;

/** Runs its block once if the condition holds. */
@Inputs({"boolean"})
@Returns("scope_entry")
@Pattern("if {0}")
public class If {

    @CallTarget
    public ScopeEntry enter(boolean holds) {
        return holds ? ScopeEntry.ONCE : ScopeEntry.NO;
    }
}
