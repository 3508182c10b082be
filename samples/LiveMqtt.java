package samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import com.hivemq.client.mqtt.mqtt3.Mqtt3ClientBuilder;
import io.moquette.broker.Server;
import io.moquette.broker.config.IConfig;
import io.oblivious.signal.Reading;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import reactor.core.publisher.Mono;

/**
 * Three synthetic sensors publish an hour of readings to an embedded broker on loopback. {@link HeatFluxService} is
 * stopped after half of them, and started again.
 */
public final class LiveMqtt {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int SENSORS = 3;

    private LiveMqtt() {}

    static List<Reading> run(Path states) throws IOException {
        int port = freePort();
        Server broker = startBroker(port);
        try {
            // A client that does not reconnect would wait for ever once a broker has dropped it.
            Mqtt3ClientBuilder clients =
                    Mqtt3Client.builder().serverHost(LOOPBACK).serverPort(port).automaticReconnectWithDefaultConfig();
            Mqtt3BlockingClient sensors = clients.identifier("sensors").buildBlocking();
            clients = clients.identifier("heat-flux");
            sensors.connectWith().cleanSession(false).send();
            // The first start leaves the subscription with the broker.
            List<Reading> fluxes = new ArrayList<>(serve(clients, states, 0));
            publish(sensors, 0, 33);
            fluxes.addAll(serve(clients, states, 33 * SENSORS));
            // The service is down. The sensors send their last three minutes again, and go on.
            publish(sensors, 30, 60);
            fluxes.addAll(serve(clients, states, 27 * SENSORS));
            sensors.disconnect();
            return fluxes;
        } finally {
            broker.stopServer();
        }
    }

    /** Moquette can choose one itself, but may still report 0 when it has started. */
    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private static Server startBroker(int port) throws IOException {
        Properties settings = new Properties();
        settings.setProperty(IConfig.HOST_PROPERTY_NAME, LOOPBACK);
        settings.setProperty(IConfig.PORT_PROPERTY_NAME, Integer.toString(port));
        settings.setProperty(IConfig.PERSISTENCE_ENABLED_PROPERTY_NAME, "false");
        // By default Moquette reports each start to its makers.
        settings.setProperty(IConfig.ENABLE_TELEMETRY_NAME, "false");
        Server broker = new Server();
        broker.startServer(settings);
        return broker;
    }

    private static void publish(Mqtt3BlockingClient client, int fromMinute, int toMinute) {
        for (Reading reading : ManySensors.temperatures(SENSORS, toMinute)
                .skip((long) fromMinute * SENSORS)
                .toIterable()) {
            client.publishWith()
                    .topic(HeatFluxService.TOPIC + reading.key())
                    .qos(MqttQos.AT_LEAST_ONCE)
                    .payload((reading.instant() + "," + reading.value()).getBytes(UTF_8))
                    .send();
        }
    }

    /** One life of the service, which has nothing of the last but the folder. It stops after so many outputs. */
    private static List<Reading> serve(Mqtt3ClientBuilder clients, Path states, int outputs) throws IOException {
        CompletableFuture<Void> enough = new CompletableFuture<>();
        List<Reading> fluxes = new ArrayList<>();
        HeatFluxService.run(clients.buildRx(), states, outputs == 0 ? Mono.empty() : Mono.fromFuture(enough))
                .doOnNext(flux -> {
                    fluxes.add(flux);
                    if (fluxes.size() == outputs) {
                        enough.complete(null);
                    }
                })
                .blockLast(Duration.ofMinutes(1));
        return fluxes;
    }

    public static void main(String[] args) throws IOException {
        Path states = Files.createTempDirectory("heat-flux");
        run(states)
                .forEach(flux -> System.out.printf("%s  %s  %6.2f W/m^2%n", flux.instant(), flux.key(), flux.value()));
        System.out.println("The sensors' snapshots are in " + states);
    }
}
