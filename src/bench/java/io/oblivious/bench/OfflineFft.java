package io.oblivious.bench;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** A whole record at once, by real FFTs of twice its length on one thread. The weights' spectra are made beforehand. */
final class OfflineFft implements Rival {
    private final DoubleFFT_1D fft;
    private final double[][] spectra;
    private final double[] work;
    private final double[] sum;

    OfflineFft(double[][] weights) {
        ConcurrencyUtils.setNumberOfThreads(1);
        int length = 2 * weights[0].length;
        fft = new DoubleFFT_1D(length);
        spectra = new double[weights.length][];
        for (int stage = 0; stage < spectra.length; stage++) {
            spectra[stage] = Arrays.stream(Arrays.copyOf(weights[stage], length))
                    .map(weight -> 2 * weight / length)
                    .toArray();
            fft.realForward(spectra[stage]);
        }
        work = new double[length];
        sum = new double[length];
    }

    @Override
    public void process(double[] input, double[] output) {
        Arrays.fill(sum, 0);
        for (int stage = 0; stage < spectra.length; stage++) {
            for (int n = 0; n < output.length; n++) {
                work[n] = input[n * spectra.length + stage];
            }
            Arrays.fill(work, output.length, work.length, 0);
            fft.realForward(work);
            double[] spectrum = spectra[stage];
            // The first two entries are the two real frequencies.
            sum[0] += work[0] * spectrum[0];
            sum[1] += work[1] * spectrum[1];
            for (int k = 2; k < work.length; k += 2) {
                sum[k] += work[k] * spectrum[k] - work[k + 1] * spectrum[k + 1];
                sum[k + 1] += work[k] * spectrum[k + 1] + work[k + 1] * spectrum[k];
            }
        }
        fft.realInverse(sum, false);
        System.arraycopy(sum, 0, output, 0, output.length);
    }

    /** The record, and the two arrays for its transforms. */
    @Override
    public long stateBytes() {
        return (work.length / 2L * spectra.length + work.length + sum.length) * Double.BYTES;
    }
}
