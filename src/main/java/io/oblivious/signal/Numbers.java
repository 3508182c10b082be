package io.oblivious.signal;

import java.math.BigDecimal;
import java.math.MathContext;

/** Doubles as the decimals that people wrote. */
final class Numbers {
    /** The largest power of ten that is a double. */
    private static final double LARGEST_SCALE = 1e22;

    /** Whole numbers below this are exact, with room for a sum. */
    static final double EXACT = 0x1p52;

    private Numbers() {}

    /** The least power of ten that makes x whole, or infinity if x is no short decimal. */
    static double decimalScale(double x) {
        for (double scale = 1; scale <= LARGEST_SCALE && Math.abs(x) * scale < EXACT; scale *= 10) {
            if (Math.rint(x * scale) / scale == x) {
                return scale;
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    /** The number with the fewest digits that is within {@code slack} of x. */
    static double roundest(double x, double slack) {
        BigDecimal exact = new BigDecimal(x);
        for (int digits = 1; digits < 17; digits++) {
            double rounded = exact.round(new MathContext(digits)).doubleValue();
            if (Math.abs(rounded - x) <= slack) {
                return rounded;
            }
        }
        return x;
    }

    /** Whether x is a whole number of units, but for rounding. */
    static boolean isMultiple(double x, double unit) {
        double units = x / unit;
        return !(Math.abs(units - Math.rint(units)) > 16 * Math.ulp(units));
    }

    /** For messages: without an exponent or a needless ".0", at the sizes that times usually have. */
    static String text(double x) {
        return x == 0 || (Math.abs(x) >= 1e-6 && Math.abs(x) < 1e18)
                ? BigDecimal.valueOf(x).stripTrailingZeros().toPlainString()
                : Double.toString(x);
    }
}
