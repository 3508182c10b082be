package io.oblivious.flink;

import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** A metric reporter that keeps every counter that it is told of. Flink finds it as a service. */
public final class Counters implements MetricReporter, MetricReporterFactory {
    static final List<Map.Entry<String, Counter>> SEEN = new CopyOnWriteArrayList<>();

    static long sum(String name) {
        return SEEN.stream()
                .filter(entry -> entry.getKey().equals(name))
                .mapToLong(entry -> entry.getValue().getCount())
                .sum();
    }

    @Override
    public MetricReporter createMetricReporter(Properties properties) {
        return this;
    }

    @Override
    public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
        if (metric instanceof Counter counter) {
            SEEN.add(Map.entry(name, counter));
        }
    }

    @Override
    public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {}

    @Override
    public void open(MetricConfig config) {}

    @Override
    public void close() {}
}
