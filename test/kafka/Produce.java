import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Sends each line of its input once for each codec, keyed by the codec: BROKERS TOPIC large|single CODEC...
 * With single, each record is a batch of its own, and the partitions take turns.
 */
public class Produce {
  public static void main(String[] args) {
    var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).lines().toList();
    boolean isSingle = args[2].equals("single");
    for (int index = 3; index < args.length; index++) {
      Map<String, Object> settings =
          Map.of("bootstrap.servers", args[0], "compression.type", args[index], "linger.ms", 200, "batch.size", 500_000);
      try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
        int partitions = producer.partitionsFor(args[1]).size();
        for (int sent = 0; sent < lines.size(); sent++) {
          Integer partition = isSingle ? sent % partitions : null;
          producer.send(new ProducerRecord<>(args[1], partition, "java-" + args[index], lines.get(sent)));
          if (isSingle && partition == partitions - 1) producer.flush();
        }
      }
    }
  }
}
