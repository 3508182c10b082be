package io.oblivious.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * A function of s without delay, as a node in a graph of operations. Real constants are folded as it is built.
 *
 * <p>Multiplying out a product of sums shares nodes many times over, and a long sum makes a deep graph. So a formula is
 * evaluated as a flat list of steps, each node once and without recursion.
 */
public final class Formula {
    /** The variable s, the one node without operands. */
    static final Formula S = new Formula((s, unused) -> s, List.of(), Double.NaN, Double.POSITIVE_INFINITY);

    private record Step(BinaryOperator<WideComplex> operation, int left, int right) {}

    private final BinaryOperator<WideComplex> operation;
    private final List<Formula> operands;
    private final double constant;
    private final double knownFor;

    /** Listed on first use. Threads that race here make equal lists. */
    private volatile @Nullable List<Step> steps;

    private Formula(BinaryOperator<WideComplex> operation, List<Formula> operands, double constant, double knownFor) {
        this.operation = operation;
        this.operands = operands;
        this.constant = constant;
        this.knownFor = knownFor;
    }

    public static Formula constant(double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException(
                    Double.isNaN(value) ? "the value is not a real number" : "the value is infinite or overflows");
        }
        WideComplex wide = WideComplex.real(value);
        return new Formula((s, unused) -> wide, List.of(S, S), value, Double.POSITIVE_INFINITY);
    }

    /** A function that is given by code, and whose response is known up to a time. */
    public static Formula of(UnaryOperator<Complex> function, double knownFor) {
        return new Formula(
                (s, unused) -> WideComplex.of(function.apply(s.toComplex())), List.of(S, S), Double.NaN, knownFor);
    }

    /** The time up to which the responses of all the functions in this formula are known. */
    double knownFor() {
        return knownFor;
    }

    boolean isConstant() {
        return !Double.isNaN(constant);
    }

    boolean isZero() {
        return constant == 0;
    }

    /** The value of a constant formula, and NaN for any other. */
    double value() {
        return constant;
    }

    /** Applies a function. A constant is folded, unless its result is beyond the range of a double. */
    Formula map(UnaryOperator<WideComplex> function) {
        if (isConstant()) {
            WideComplex result = function.apply(WideComplex.real(constant));
            if (!result.isOutOfRange()) {
                Complex value = result.toComplex();
                return constant(value.getImaginary() == 0 ? value.getReal() : Double.NaN);
            }
        }
        return combine(this, (value, unused) -> function.apply(value));
    }

    Formula combine(Formula other, BinaryOperator<WideComplex> function) {
        return new Formula(function, List.of(this, other), Double.NaN, Math.min(knownFor, other.knownFor));
    }

    Formula plus(Formula other) {
        if (isZero() || other.isZero()) {
            return isZero() ? other : this;
        }
        return isConstant() && other.isConstant()
                ? constant(constant + other.constant)
                : combine(other, WideComplex::plus);
    }

    Formula times(Formula other) {
        if (other.isConstant()) {
            return times(other.constant);
        }
        return isConstant() ? other.times(constant) : combine(other, WideComplex::times);
    }

    Formula times(double factor) {
        if (factor == 0 || isZero()) {
            return constant(0);
        }
        return factor == 1 ? this : map(value -> value.times(factor));
    }

    Formula over(Formula other) {
        if (other.isZero()) {
            throw new IllegalArgumentException("division by zero");
        }
        if (isZero() || Math.abs(constant / other.constant) > 0) {
            return isZero() ? this : constant(constant / other.constant);
        }
        return Double.isFinite(1 / other.constant) ? times(1 / other.constant) : combine(other, WideComplex::over);
    }

    Formula pow(double power) {
        if (isConstant() && (isZero() || Math.pow(constant, power) != 0)) {
            return constant(Math.pow(constant, power));
        }
        return power == 0.5 ? map(WideComplex::sqrt) : map(value -> value.pow(power));
    }

    WideComplex at(WideComplex s) {
        List<Step> program = steps;
        if (program == null) {
            program = listSteps();
            steps = program;
        }
        WideComplex[] values = new WideComplex[program.size() + 1];
        values[0] = s;
        for (int i = 0; i < program.size(); i++) {
            Step step = program.get(i);
            values[i + 1] = step.operation().apply(values[step.left()], values[step.right()]);
        }
        return values[program.size()];
    }

    /** Orders the graph so that operands come first. Slot 0 holds s, and slot i + 1 the result of step i. */
    private List<Step> listSteps() {
        List<Step> program = new ArrayList<>();
        Map<Formula, Integer> slots = new HashMap<>(Map.of(S, 0));
        Deque<Formula> pending = new ArrayDeque<>(List.of(this));
        while (!pending.isEmpty()) {
            Formula node = pending.pop();
            if (slots.containsKey(node)) {
                continue;
            }
            Integer left = slots.get(node.operands.get(0));
            Integer right = slots.get(node.operands.get(1));
            if (left == null || right == null) {
                pending.push(node);
                pending.push(node.operands.get(left == null ? 0 : 1));
            } else {
                program.add(new Step(node.operation, left, right));
                slots.put(node, program.size());
            }
        }
        return program;
    }
}
