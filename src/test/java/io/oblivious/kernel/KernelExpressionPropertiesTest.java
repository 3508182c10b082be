package io.oblivious.kernel;

import static io.oblivious.kernel.KernelAssertions.POINT;
import static io.oblivious.kernel.KernelAssertions.delays;
import static io.oblivious.kernel.KernelAssertions.sumOfTerms;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import org.hipparchus.complex.Complex;

@PropertyDefaults(tries = 1000, edgeCases = EdgeCasesMode.NONE)
class KernelExpressionPropertiesTest {
    /** So near the real axis that no generated expression reaches a branch cut. */
    private static final Complex S = new Complex(0.8, 0.01);

    /** An expression, with its value at S from Hipparchus' plain arithmetic. */
    record Sample(String text, Complex value) {
        Sample map(String before, String after, UnaryOperator<Complex> function) {
            return new Sample(before + "(" + text + ")" + after, function.apply(value));
        }

        Sample join(String operator, Sample other, BinaryOperator<Complex> function) {
            return new Sample("(" + text + ")" + operator + "(" + other.text + ")", function.apply(value, other.value));
        }
    }

    @Property(seed = "1")
    void agreesWithPlainComplexArithmetic(@ForAll("delayed") Sample sample) {
        Kernel kernel = Kernels.parse(sample.text());
        double bound = 1e-11 * sample.value().norm();

        assertThat(kernel.at(S).subtract(sample.value()).norm()).isLessThan(bound);
        assertThat(sumOfTerms(kernel, S).subtract(sample.value()).norm()).isLessThan(bound);
    }

    @Property(seed = "2")
    void anyRunOfWordsIsAKernelOrAClearRefusal(@ForAll("words") String text) {
        assertKernelOrClearRefusal(text);
    }

    @Property(seed = "3")
    void anyWellFormedExpressionIsAKernelOrAClearRefusal(@ForAll("wild") String text) {
        assertKernelOrClearRefusal(text);
    }

    @Property(seed = "4")
    void anyTypingErrorLeavesAKernelOrAClearRefusal(
            @ForAll("wild") String text, @ForAll int place, @ForAll char typed) {
        int at = Math.floorMod(place, text.length());
        assertKernelOrClearRefusal(text.substring(0, at) + typed + text.substring(at + 1));
        assertKernelOrClearRefusal(text.substring(0, at) + text.substring(at + 1));
    }

    private static void assertKernelOrClearRefusal(String text) {
        Kernel kernel;
        try {
            kernel = Kernels.parse(text);
        } catch (IllegalArgumentException refusal) {
            assertThat(refusal.getMessage())
                    .matches("position \\d+: .+\n.+\n +\\^|the expression is empty|the kernel is not causal.+");
            return;
        }
        assertThat(delays(kernel)).hasSizeBetween(1, 64).isSorted().doesNotHaveDuplicates();
        assertThat(Kernels.parse(kernel.toString()).at(POINT)).isEqualTo(kernel.at(POINT));
    }

    @Provide
    Arbitrary<Sample> delayed() {
        Arbitrary<Sample> leaf = Arbitraries.of(
                new Sample("s", S),
                new Sample("0.03", new Complex(0.03)),
                new Sample("2", new Complex(2)),
                new Sample("sqrt(s)", S.sqrt()),
                new Sample("sqrt(2*s + 1)", S.multiply(2).add(1).sqrt()));
        Arbitrary<Sample> undelayed = Arbitraries.recursive(() -> leaf, this::grow, 0, 3);
        Arbitrary<Sample> term = Combinators.combine(undelayed, Arbitraries.of(0.0, 0.1, 0.2, 0.3, 1.0))
                .as((x, delay) -> x.map(
                        "",
                        "*exp(-" + delay + "*s)",
                        v -> v.multiply(S.multiply(-delay).exp())));
        return Arbitraries.recursive(
                () -> term,
                inner -> Combinators.combine(inner, inner, Arbitraries.of(true, false))
                        .as((a, b, add) -> add ? a.join("+", b, Complex::add) : a.join("*", b, Complex::multiply)),
                0,
                2);
    }

    /** Operations that keep a value positive on the real axis, so that plain arithmetic does not cancel. */
    private Arbitrary<Sample> grow(Arbitrary<Sample> inner) {
        return Combinators.combine(inner, inner, Arbitraries.integers().between(0, 9))
                .as((a, b, choice) -> switch (choice) {
                    case 0, 1 -> a.join("+", b, Complex::add);
                    case 2 -> a.join("*", b, Complex::multiply);
                    case 3 -> a.join("/", b, Complex::divide);
                    case 4 -> a.map("sqrt", "", Complex::sqrt);
                    case 5 -> a.map("", "^-1.3", v -> v.pow(-1.3));
                    case 6 -> a.map("log(2+", ")", v -> v.add(2).log());
                    case 7 ->
                        a.map(
                                "exp(-1/(1+",
                                "))",
                                v -> v.add(1).reciprocal().negate().exp());
                    case 8 ->
                        a.map(
                                "cosh(-3/(1+",
                                "))",
                                v -> v.add(1).reciprocal().multiply(3).cosh());
                    default ->
                        a.map(
                                "tanh(1+1/(1+",
                                "))",
                                v -> v.add(1).reciprocal().add(1).tanh());
                });
    }

    @Provide
    Arbitrary<String> words() {
        return Arbitraries.of(
                        "s pi 0 1 2.5 1e308 e . + - * / ^ ( ) ) , = exp( K0( wave2d( speed= zarc \t".split(" ", -1))
                .list()
                .ofMaxSize(9)
                .map(words -> String.join("", words));
    }

    @Provide
    Arbitrary<String> wild() {
        Arbitrary<String> forms = Arbitraries.of(
                "A+B A-B A*B A/B (A)^B -A (A) sqrt(A) exp(A) exp(-A) log(A) sinh(A) cosh(A) tanh(A) coth(A) erfc(A) I0(A) I1(A) K0(A) K1(A) wave2d(A,B)"
                        .split(" ", -1));
        return Arbitraries.recursive(
                () -> Arbitraries.of("s", "s", "0", "1", "2", "0.5", "63", "1e308", "1e-320", "exp(-s)", "sqrt(s)"),
                inner -> Combinators.combine(forms, inner, inner)
                        .as((form, a, b) -> form.replace("A", a).replace("B", b)),
                1,
                4);
    }
}
