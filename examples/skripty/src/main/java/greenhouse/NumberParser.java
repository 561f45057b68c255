package greenhouse;

import io.github.bensku.skripty.core.AstNode;
import io.github.bensku.skripty.parser.expression.LiteralParser;
import io.github.bensku.skripty.parser.expression.ParserState;

/** A decimal number. */
public class NumberParser implements LiteralParser {

    @Override
    public Result parse(ParserState state, byte[] line, int start) {
        int end = afterDigits(line, start);
        if (end == start) {
            return null;
        }
        if (end < line.length && line[end] == '.' && afterDigits(line, end + 1) > end + 1) {
            end = afterDigits(line, end + 1);
        }
        double value = Double.parseDouble(new String(line, start, end - start));
        return new Result(new AstNode.Literal(Types.NUMBER, value), end);
    }

    private static int afterDigits(byte[] line, int position) {
        while (position < line.length && Character.isDigit(line[position])) {
            position++;
        }
        return position;
    }
}
