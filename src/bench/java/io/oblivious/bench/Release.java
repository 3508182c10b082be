package io.oblivious.bench;

import java.io.File;

/** Release 0.1.0, where {@code bin/benchmark} builds it. */
final class Release {
    private static final String FOLDER = "target/benchmark/release";

    static final String LAUNCHER = FOLDER + "/bin/oblivious";

    private Release() {}

    /** This JVM's class path, with the release in place of its first entry, which is today's code. */
    static String classPath() {
        String own = System.getProperty("java.class.path");
        return FOLDER + "/target/oblivious-convolution-0.1.0-cli.jar" + own.substring(own.indexOf(File.pathSeparator));
    }
}
