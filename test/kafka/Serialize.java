import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.json.JsonConverter;

/**
 * Prints, in Base64, what Java's own serializers write. With a schema and values in Avro's JSON, those
 * values in binary. With no arguments, a key and two values of Kafka Connect.
 */
public class Serialize {
  public static void main(String[] args) throws Exception {
    if (args.length == 0) connect();
    for (int index = 1; index < args.length; index++) avro(args[0], args[index]);
  }

  static void avro(String schemaText, String json) throws Exception {
    var schema = new org.apache.avro.Schema.Parser().parse(schemaText);
    var value = new GenericDatumReader<>(schema).read(null, DecoderFactory.get().jsonDecoder(schema, json));
    var bytes = new ByteArrayOutputStream();
    new GenericDatumWriter<>(schema).write(value, EncoderFactory.get().directBinaryEncoder(bytes, null));
    print(bytes.toByteArray());
  }

  static void connect() {
    var data = SchemaBuilder.struct()
        .field("operation", Schema.STRING_SCHEMA)
        .field("quantity", Decimal.schema(2))
        .field("worker", Schema.OPTIONAL_STRING_SCHEMA)
        .build();
    var event = SchemaBuilder.struct()
        .field("type", Schema.STRING_SCHEMA)
        .field("time", Timestamp.SCHEMA)
        .field("data", data)
        .build();
    var value = new Struct(event)
        .put("type", "production.reported")
        .put("time", java.util.Date.from(Instant.parse("2026-01-05T04:30:00Z")))
        .put("data", new Struct(data).put("operation", "weld").put("quantity", new BigDecimal("2.50")));
    var line = "{\"type\":\"production.reported\",\"data\":{\"operation\":\"weld\",\"quantity\":1}}";
    try (var converter = new JsonConverter()) {
      converter.configure(Map.of(), false);
      print(converter.fromConnectData("any", Schema.STRING_SCHEMA, "shop"));
      print(converter.fromConnectData("any", event, value));
      print(converter.fromConnectData("any", Schema.STRING_SCHEMA, line));
    }
  }

  static void print(byte[] bytes) {
    System.out.println(Base64.getEncoder().encodeToString(bytes));
  }
}
