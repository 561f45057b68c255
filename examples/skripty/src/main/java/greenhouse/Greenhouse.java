package greenhouse;

import io.github.bensku.skripty.core.RunnerState;
import java.util.HashMap;
import java.util.Map;

/** The state that a running script acts on. */
public class Greenhouse implements RunnerState {

    final Map<String, Object> variables = new HashMap<>(Map.of("gardener", "the night shift"));
    final Map<String, Double> moisture = new HashMap<>();

    void water(String bed, double litres) {
        moisture.merge(bed, litres * 10, (before, added) -> Math.min(100, before + added));
    }
}
