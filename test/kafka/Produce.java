import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends each line of its input once for each codec, keyed by the codec: BROKERS TOPIC BATCH_BYTES CODEC... */
public class Produce {
  public static void main(String[] args) {
    var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).lines().toList();
    for (int index = 3; index < args.length; index++) {
      Map<String, Object> settings =
          Map.of("bootstrap.servers", args[0], "compression.type", args[index], "linger.ms", 200, "batch.size", args[2]);
      try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
        for (var line : lines) producer.send(new ProducerRecord<>(args[1], "java-" + args[index], line));
      }
    }
  }
}
