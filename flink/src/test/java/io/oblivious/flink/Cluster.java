package io.oblivious.flink;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import samples.LocalFleet;

/** A MiniCluster on loopback, with three slots. */
final class Cluster {
    final MiniCluster flink;

    Cluster(Configuration settings) throws Exception {
        settings.addAll(LocalFleet.settings());
        settings.set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.ofMebiBytes(1536));
        flink = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(settings)
                .setNumSlotsPerTaskManager(3)
                .build());
        flink.start();
    }

    /** A job's settings, with no restarts. The backend is {@code hashmap} or {@code rocksdb}. */
    static Configuration settings(String backend, Path folder) {
        return LocalFleet.settings()
                .set(StateBackendOptions.STATE_BACKEND, backend)
                .set(
                        CheckpointingOptions.CHECKPOINTS_DIRECTORY,
                        folder.resolve("checkpoints").toUri().toString())
                .set(RestartStrategyOptions.RESTART_STRATEGY, "none");
    }

    JobID submit(StreamExecutionEnvironment env) throws Exception {
        return flink.submitJob(env.getStreamGraph().getJobGraph()).get().getJobID();
    }

    /** Throws what the job failed with. */
    void awaitEnd(JobID job) throws Exception {
        flink.requestJobResult(job).get().toJobExecutionResult(getClass().getClassLoader());
    }

    /** Stops a job, and gives the address of its savepoint. Flink refuses one until it knows that every task runs. */
    String stopWithSavepoint(JobID job, Path folder) throws Exception {
        await(job, () -> allTasksRun(job));
        String savepoint = flink.stopWithSavepoint(job, folder.toUri().toString(), false, SavepointFormatType.CANONICAL)
                .get();
        awaitEnd(job);
        return savepoint;
    }

    private boolean allTasksRun(JobID job) {
        return flink.getExecutionGraph(job).join().getAllVertices().values().stream()
                .allMatch(vertex -> Arrays.stream(vertex.getTaskVertices())
                        .allMatch(task -> task.getExecutionState() == ExecutionState.RUNNING));
    }

    void await(JobID job, BooleanSupplier condition) throws Exception {
        Future<?> end = flink.requestJobResult(job);
        while (!condition.getAsBoolean()) {
            if (end.isDone()) {
                awaitEnd(job);
                throw new IllegalStateException("the job ended too soon");
            }
            TimeUnit.MILLISECONDS.sleep(10);
        }
    }
}
