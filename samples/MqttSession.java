package samples;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import com.hivemq.client.mqtt.mqtt3.Mqtt3RxClient;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.reactivex.disposables.Disposable;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * One connection to a persistent session, in which the broker keeps each message until it is acknowledged.
 *
 * <p>HiveMQ's client acknowledges by itself any message that nobody listens for. So this listens from before it connects
 * until after it has disconnected, whatever becomes of the {@link #messages}.
 */
final class MqttSession {
    private final Sinks.Many<Mqtt3Publish> messages = Sinks.many().unicast().onBackpressureBuffer();
    private final CompletableFuture<Void> lost = new CompletableFuture<>();
    private final Mqtt3RxClient client;
    private final Disposable listening;
    private final CompletableFuture<?> connected;

    MqttSession(InetSocketAddress broker, String name) {
        client = Mqtt3Client.builder()
                .serverAddress(broker)
                .identifier(name)
                .addDisconnectedListener(event -> lost.completeExceptionally(event.getCause()))
                .buildRx();
        listening = client.publishes(MqttGlobalPublishFilter.ALL, /* manualAcknowledgement= */ true)
                .subscribe(messages::tryEmitNext, lost::completeExceptionally);
        connected = client.toAsync().connectWith().cleanSession(false).send();
    }

    /** Subscribes, and gives messages until {@code stop} completes. A lost connection is an error. */
    Flux<Mqtt3Publish> messages(String topics, Mono<Void> stop) {
        CompletableFuture<?> subscribed = connected.thenCompose(unused -> client.toAsync()
                .subscribeWith()
                .topicFilter(topics)
                .qos(MqttQos.AT_LEAST_ONCE)
                .send());
        Mono<Void> stopped = Mono.fromFuture(subscribed, true).then(stop);
        return messages.asFlux().takeUntilOther(Mono.firstWithSignal(stopped, Mono.fromFuture(lost, true)));
    }

    /** Waits for a connection that is still being made, since only then can it be ended. */
    Mono<Void> close() {
        return Mono.fromFuture(connected.thenCompose(unused -> client.toAsync().disconnect()))
                .onErrorComplete() // there was no connection, or it is lost already
                .doOnTerminate(listening::dispose);
    }
}
