package samples;

import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Runs {@link FleetJob} on an embedded MiniCluster. */
public final class LocalFleet {
    private LocalFleet() {}

    /** Settings for a cluster that listens on loopback alone, and fails a job that would need Kryo. */
    public static Configuration settings() {
        String loopback = "127.0.0.1";
        return new Configuration()
                .set(JobManagerOptions.ADDRESS, loopback)
                .set(JobManagerOptions.BIND_HOST, loopback)
                .set(TaskManagerOptions.HOST, loopback)
                .set(TaskManagerOptions.BIND_HOST, loopback)
                .set(RestOptions.ADDRESS, loopback)
                .set(RestOptions.BIND_ADDRESS, loopback)
                .set(RestOptions.BIND_PORT, "0")
                .set(PipelineOptions.GENERIC_TYPES, false);
    }

    public static void main(String[] args) throws Exception {
        FleetJob.run(StreamExecutionEnvironment.createLocalEnvironment(2, settings()));
    }
}
