package io.oblivious.cli.scatter;

import io.oblivious.bem.BoundaryData;
import io.oblivious.internal.expression.Expression;
import io.oblivious.internal.expression.Parser;
import io.oblivious.internal.expression.Source;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Erf;

/** The expression of {@code --data}: a real function of t, x and y. */
public final class ScatterData {
    private static final Map<String, BoundaryData> NAMES = new TreeMap<>(
            Map.of("t", (t, x, y) -> t, "x", (t, x, y) -> x, "y", (t, x, y) -> y, "pi", (t, x, y) -> Math.PI));

    private static final Map<String, DoubleUnaryOperator> UNARY = Map.ofEntries(
            Map.entry("sqrt", Math::sqrt),
            Map.entry("exp", Math::exp),
            Map.entry("log", Math::log),
            Map.entry("sin", Math::sin),
            Map.entry("cos", Math::cos),
            Map.entry("tan", Math::tan),
            Map.entry("atan", Math::atan),
            Map.entry("sinh", Math::sinh),
            Map.entry("cosh", Math::cosh),
            Map.entry("tanh", Math::tanh),
            Map.entry("erf", Erf::erf),
            Map.entry("abs", Math::abs),
            Map.entry("step", value -> Math.max(0, Math.signum(value))));

    private static final Map<String, DoubleBinaryOperator> BINARY =
            Map.of("min", Math::min, "max", Math::max, "hypot", Math::hypot, "atan2", Math::atan2);

    private final Source source;

    private ScatterData(Source source) {
        this.source = source;
    }

    /** Throws an IllegalArgumentException that gives the position of a mistake. */
    public static BoundaryData parse(String text) {
        Source source = new Source(text);
        return new ScatterData(source).compile(Parser.parse(source));
    }

    private BoundaryData compile(Expression expression) {
        if (expression instanceof Expression.Literal literal) {
            return (t, x, y) -> literal.value();
        }
        if (expression instanceof Expression.Name name) {
            BoundaryData known = NAMES.get(name.name());
            if (known == null) {
                throw source.unknown(name.position(), "name", name.name(), NAMES.keySet());
            }
            return known;
        }
        if (expression instanceof Expression.Negation negation) {
            BoundaryData operand = compile(negation.operand());
            return (t, x, y) -> -operand.at(t, x, y);
        }
        return expression instanceof Expression.Chain chain ? chain(chain) : call((Expression.Call) expression);
    }

    /** A loop, since nested closures for a long sum would overflow the stack. */
    private BoundaryData chain(Expression.Chain chain) {
        BoundaryData first = compile(chain.first());
        List<Expression.Link> links = chain.links();
        BoundaryData[] operands =
                links.stream().map(link -> compile(link.operand())).toArray(BoundaryData[]::new);
        return (t, x, y) -> {
            double value = first.at(t, x, y);
            for (int i = 0; i < operands.length; i++) {
                double operand = operands[i].at(t, x, y);
                value = switch (links.get(i).operator()) {
                    case '+' -> value + operand;
                    case '-' -> value - operand;
                    case '*' -> value * operand;
                    case '/' -> value / operand;
                    default -> Math.pow(value, operand);
                };
            }
            return value;
        };
    }

    private BoundaryData call(Expression.Call call) {
        DoubleUnaryOperator unary = UNARY.get(call.name());
        if (unary != null) {
            BoundaryData argument = arguments(call, 1).get(0);
            return (t, x, y) -> unary.applyAsDouble(argument.at(t, x, y));
        }
        DoubleBinaryOperator binary = BINARY.get(call.name());
        if (binary != null) {
            List<BoundaryData> both = arguments(call, 2);
            return (t, x, y) ->
                    binary.applyAsDouble(both.get(0).at(t, x, y), both.get(1).at(t, x, y));
        }
        TreeSet<String> known = new TreeSet<>(UNARY.keySet());
        known.addAll(BINARY.keySet());
        throw source.unknown(call.position(), "function", call.name(), known);
    }

    private List<BoundaryData> arguments(Expression.Call call, int count) {
        if (call.arguments().size() != count
                || call.arguments().stream().anyMatch(a -> !a.name().isEmpty())) {
            throw source.error(
                    call.position(),
                    call.name() + " takes " + (count == 1 ? "one argument" : "two arguments") + ", without names");
        }
        return call.arguments().stream()
                .map(argument -> compile(argument.value()))
                .toList();
    }
}
