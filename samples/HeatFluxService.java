package samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3RxClient;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.oblivious.signal.Reading;
import io.oblivious.signal.SensorSnapshot;
import io.oblivious.signal.SignalOperator;
import io.reactivex.Completable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Heat flux per sensor, from MQTT messages such as {@code 2026-01-01T00:00:00Z,20.5} on {@code temperature/NAME}.
 * {@link LiveMqtt} runs it.
 *
 * <p>The session is persistent, so the broker keeps what comes while the service is down, and a stop loses nothing. A
 * crash loses the readings since each sensor's last snapshot, and the interpolation bridges them.
 */
final class HeatFluxService {
    static final String TOPIC = "temperature/";

    private HeatFluxService() {}

    /** Goes on from the snapshots in a folder, until {@code stop} completes. */
    static Flux<Reading> run(Mqtt3RxClient client, Path folder, Mono<Void> stop) throws IOException {
        SignalOperator operator = SignalOperator.of(ManySensors.plan())
                .onBadReading(bad -> System.err.println(bad.getMessage()))
                .resumingFrom(load(folder));
        return readings(client, stop)
                .transform(operator.withSnapshots(10))
                .doOnNext(event -> {
                    if (event instanceof SensorSnapshot snapshot) {
                        save(snapshot, folder);
                    }
                })
                .ofType(Reading.class);
    }

    private static Flux<Reading> readings(Mqtt3RxClient client, Mono<Void> stop) {
        Completable connect =
                client.connectWith().cleanSession(false).applyConnect().ignoreElement();
        Completable subscribe = client.subscribeWith()
                .topicFilter(TOPIC + "+")
                .qos(MqttQos.AT_LEAST_ONCE)
                .applySubscribe()
                .ignoreElement();
        Mono<Void> session = Mono.when(connect.andThen(subscribe).toFlowable())
                .then(stop)
                .then(Mono.when(client.disconnect().toFlowable()));
        // The messages are listened for before the session starts. Only those that reach the operator are
        // acknowledged, so the broker sends the rest again.
        return Flux.from(client.publishes(MqttGlobalPublishFilter.ALL, true))
                .materialize()
                .mergeWith(session.cast(Mqtt3Publish.class).materialize())
                .<Mqtt3Publish>dematerialize()
                .doOnNext(Mqtt3Publish::acknowledge)
                .handle((message, sink) -> {
                    String key = message.getTopic().toString().substring(TOPIC.length());
                    String[] fields = new String(message.getPayloadAsBytes(), UTF_8).split(",", 2);
                    try {
                        double value = Double.parseDouble(fields.length == 2 ? fields[1] : "");
                        sink.next(Reading.of(key, Instant.parse(fields[0]), value));
                    } catch (DateTimeParseException | NumberFormatException e) {
                        System.err.println("sensor \"" + key + "\": a message is not TIME,VALUE: " + e.getMessage());
                    }
                });
    }

    private static List<SensorSnapshot> load(Path folder) throws IOException {
        List<SensorSnapshot> snapshots = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.state")) {
            for (Path file : files) {
                snapshots.add(SensorSnapshot.fromBytes(Files.readAllBytes(file)));
            }
        }
        return snapshots;
    }

    /** A crash or a full disk leaves the old file whole. */
    private static void save(SensorSnapshot snapshot, Path folder) {
        Path file = folder.resolve(URLEncoder.encode(snapshot.key(), UTF_8) + ".state");
        try {
            Path draft = Files.createTempFile(folder, "draft", ".tmp");
            Files.write(draft, snapshot.toBytes(), StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
