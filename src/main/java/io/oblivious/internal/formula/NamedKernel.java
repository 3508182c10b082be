package io.oblivious.internal.formula;

import static io.oblivious.internal.formula.Range.ANY;
import static io.oblivious.internal.formula.Range.BETWEEN_0_AND_2;
import static io.oblivious.internal.formula.Range.NOT_NEGATIVE;
import static io.oblivious.internal.formula.Range.POSITIVE;
import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** The catalogue. The formula that is shown to the user is the one that is evaluated. */
public enum NamedKernel {
    FRACTIONAL_INTEGRAL("Riemann-Liouville integral.", "s^-order", new Parameter("order", NOT_NEGATIVE, "no unit")),
    FRACTIONAL_DERIVATIVE("Riemann-Liouville derivative.", "s^order", new Parameter("order", NOT_NEGATIVE, "no unit")),
    WAVE2D(
            "Wave from a point source in a plane; it arrives after distance/speed.",
            "K0(distance/speed*sqrt(s)*sqrt(s + damping)) / (2*pi)",
            new Parameter("distance", POSITIVE, "m"),
            new Parameter("damping", NOT_NEGATIVE, "1/s", 0),
            new Parameter("speed", POSITIVE, "m/s", 1)),
    WAVE3D(
            "Wave from a point source in space; it arrives after distance/speed.",
            "exp(-distance/speed*sqrt(s)*sqrt(s + damping)) / (4*pi*distance)",
            new Parameter("distance", POSITIVE, "m"),
            new Parameter("damping", NOT_NEGATIVE, "1/s", 0),
            new Parameter("speed", POSITIVE, "m/s", 1)),
    LOSSY_LINE(
            "Voltage at the far end of a matched transmission line, per volt at the near end.",
            "exp(-length*sqrt(resistance + s*inductance)*sqrt(conductance + s*capacitance))",
            new Parameter("length", NOT_NEGATIVE, "m"),
            new Parameter("resistance", NOT_NEGATIVE, "ohm/m"),
            new Parameter("inductance", NOT_NEGATIVE, "H/m"),
            new Parameter("conductance", NOT_NEGATIVE, "S/m"),
            new Parameter("capacitance", NOT_NEGATIVE, "F/m")),
    DIFFUSION(
            "Temperature or concentration inside a half-space, from that at its surface.",
            "exp(-depth*sqrt(s/diffusivity))",
            new Parameter("depth", NOT_NEGATIVE, "m"),
            new Parameter("diffusivity", POSITIVE, "m^2/s")),
    HEAT_FLUX(
            "Heat flux into a half-space (W/m^2), from its surface temperature (K).",
            "effusivity*sqrt(s)",
            new Parameter("effusivity", POSITIVE, "W s^0.5/(m^2 K)")),
    LINE_SOURCE(
            "Temperature rise (K) near an infinite line, from the heat that it gives off (W/m).",
            "K0(radius*sqrt(s/diffusivity)) / (2*pi*conductivity)",
            new Parameter("radius", POSITIVE, "m"),
            new Parameter("conductivity", POSITIVE, "W/(m K)"),
            new Parameter("diffusivity", POSITIVE, "m^2/s")),
    CYLINDER_SOURCE(
            "Temperature rise (K) at the wall of an infinite cylinder, from the heat through it (W/m).",
            "K0(radius*sqrt(s/diffusivity)) / K1(radius*sqrt(s/diffusivity))"
                    + " / (2*pi*conductivity*radius*sqrt(s/diffusivity))",
            new Parameter("radius", POSITIVE, "m"),
            new Parameter("conductivity", POSITIVE, "W/(m K)"),
            new Parameter("diffusivity", POSITIVE, "m^2/s")),
    THEIS(
            "Drawdown (m) in a confined aquifer, from a well's pumping rate (m^3/s).",
            "K0(distance*sqrt(s*storativity/transmissivity)) / (2*pi*transmissivity)",
            new Parameter("distance", POSITIVE, "m"),
            new Parameter("transmissivity", POSITIVE, "m^2/s"),
            new Parameter("storativity", POSITIVE, "no unit")),
    HANTUSH(
            "Drawdown (m) in a leaky aquifer, from a well's pumping rate (m^3/s).",
            "K0(distance*sqrt((s*storativity + 1/resistance)/transmissivity)) / (2*pi*transmissivity)",
            new Parameter("distance", POSITIVE, "m"),
            new Parameter("transmissivity", POSITIVE, "m^2/s"),
            new Parameter("storativity", POSITIVE, "no unit"),
            new Parameter("resistance", POSITIVE, "s")),
    GAMMA_RESPONSE(
            "Response in the shape of a gamma distribution, as of groundwater to rain.",
            "gain / (1 + scale*s)^shape",
            new Parameter("gain", ANY, "output per unit of steady input"),
            new Parameter("shape", POSITIVE, "no unit"),
            new Parameter("scale", POSITIVE, "s")),
    ZARC(
            "Voltage (V) across a resistor and a constant-phase element in parallel, from the current (A).",
            "resistance / (1 + (tau*s)^exponent)",
            new Parameter("resistance", POSITIVE, "ohm"),
            new Parameter("tau", POSITIVE, "s"),
            new Parameter("exponent", BETWEEN_0_AND_2, "no unit"));

    /** An argument of a named kernel; the fallback is NaN if it must be given. */
    record Parameter(String name, Range range, String unit, double fallback) {
        Parameter(String name, Range range, String unit) {
            this(name, range, unit, Double.NaN);
        }
    }

    private final String meaning;
    private final String formula;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable, and so are its records.
    private final List<Parameter> parameters;

    NamedKernel(String meaning, String formula, Parameter... parameters) {
        this.meaning = meaning;
        this.formula = formula;
        this.parameters = List.of(parameters);
    }

    /** The name in an expression. */
    String title() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<Parameter> parameters() {
        return parameters;
    }

    public String signature() {
        return parameters.stream()
                .map(p -> p.name() + (Double.isNaN(p.fallback()) ? "" : "=" + Range.format(p.fallback())))
                .collect(joining(", ", title() + "(", ")"));
    }

    public String describe() {
        return parameters.stream()
                .map(p -> String.format(Locale.ROOT, "    %-20s %s\n", p.range().describe(p.name()), p.unit()))
                .collect(joining("", signature() + "\n  " + meaning + "\n  K(s) = " + formula + "\n", ""));
    }

    double checked(Parameter parameter, double value) {
        parameter.range().check(title() + ": " + parameter.name(), value);
        return value;
    }

    public Operand operand(double[] values) {
        Map<String, Double> constants = new HashMap<>();
        for (int i = 0; i < values.length; i++) {
            constants.put(parameters.get(i).name(), checked(parameters.get(i), values[i]));
        }
        try {
            return Translator.translate(formula, constants, Map.of());
        } catch (IllegalArgumentException overflow) {
            throw new IllegalArgumentException(
                    "the arguments of " + text(values) + " together exceed the range of a double; choose other units",
                    overflow);
        }
    }

    /** The leading arguments given, followed by the defaults of the rest. */
    public double[] withDefaults(double... given) {
        double[] values = parameters.stream().mapToDouble(Parameter::fallback).toArray();
        System.arraycopy(given, 0, values, 0, given.length);
        return values;
    }

    /** The call that an expression would have for these arguments. */
    public String text(double[] values) {
        StringJoiner call = new StringJoiner(", ", title() + "(", ")");
        for (int i = 0; i < values.length; i++) {
            if (values[i] != parameters.get(i).fallback()) {
                call.add(parameters.get(i).name() + "=" + Range.format(values[i]));
            }
        }
        return call.toString();
    }
}
