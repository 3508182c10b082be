package samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import io.oblivious.signal.Reading;
import java.net.InetSocketAddress;
import org.apache.activemq.broker.BrokerService;
import org.apache.activemq.broker.TransportConnector;
import org.apache.activemq.util.ServiceSupport;

/** An embedded MQTT broker on loopback, and a client that publishes for synthetic sensors. */
final class LocalBroker implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";

    final InetSocketAddress address;
    private final BrokerService server;
    private final Mqtt3BlockingClient sensors;

    LocalBroker() throws Exception {
        // To make its ids, ActiveMQ would look up this machine's name, and open a port on every interface.
        System.setProperty("activemq.idgenerator.hostname", "localhost");
        System.setProperty("activemq.idgenerator.localport", "1");
        server = new BrokerService();
        server.setPersistent(false);
        server.setUseJmx(false);
        server.setUseShutdownHook(false);
        TransportConnector connector = server.addConnector("mqtt://" + LOOPBACK + ":0");
        server.start();
        address = connector.getServer().getSocketAddress();
        sensors = Mqtt3Client.builder()
                .serverAddress(address)
                .identifier("sensors")
                .buildBlocking();
        sensors.connect();
    }

    /**
     * Waits until the broker has seen the service go. ActiveMQ lets a newcomer take over a connection that it still
     * holds, and then does not send again what was never acknowledged there.
     */
    void awaitDisconnection() throws Exception {
        while (server.getBroker().getClients().length > 1) {
            Thread.sleep(10);
        }
    }

    void publish(Reading reading) {
        publish(reading.key(), reading.instant() + "," + reading.value());
    }

    void publish(String key, String payload) {
        sensors.publishWith()
                .topic(HeatFluxService.TOPIC + key)
                .qos(MqttQos.AT_LEAST_ONCE)
                .payload(payload.getBytes(UTF_8))
                .send();
    }

    @Override
    public void close() {
        sensors.disconnect();
        ServiceSupport.dispose(server);
    }
}
