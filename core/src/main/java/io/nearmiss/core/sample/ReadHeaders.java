package io.nearmiss.core.sample;

import io.nearmiss.core.io.write.ReadGroups;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what the headers and read groups of one input say of its samples. Not thread-safe. */
public final class ReadHeaders {
  private static final byte[] BARCODE = ascii("barcode=");
  private static final byte[] ALIAS = ascii("barcode_alias=");
  private static final byte[] SAMPLE_TAG = ascii("SM:Z:");
  private static final byte[] BARCODE_TAG = ascii("BC:Z:");
  private static final byte[] ALIAS_TAG = ascii("al:Z:");
  private static final byte[] FLOW_CELL = ascii("flow_cell_id=");
  private static final byte[] FLOW_CELL_TAG = ascii("PU:Z:");
  private static final byte[] GROUP_TAG = ascii("RG:Z:");

  /** The bases of Illumina's indexes, which {@code BC} may hold instead of a name. */
  private static final Pattern INDEX_BASES = Pattern.compile("[ACGTNacgtn+-]*");

  /**
   * What is said of one read. Each part is empty where it is missing.
   *
   * @param alias the one that the basecaller was given for the barcode
   * @param ownName a name in the read's {@code BC} tag
   * @param groupName the read group's sample
   */
  public record Said(
      String barcode, String alias, String ownName, String groupName, String flowCell) {
    static final Said NOTHING = new Said("", "", "", "", "");
  }

  private record Header(
      String barcode, String barcodeTag, String alias, String group, String flowCell) {}

  private final Map<String, String> groupById = new HashMap<>();
  private int groupsSeen;
  private @Nullable Header lastHeader;
  private Said last = Said.NOTHING;

  Said of(SequenceBatch batch, int record) {
    for (List<String> groups = batch.readGroups(); groupsSeen < groups.size(); groupsSeen++) {
      groupById.put(ReadGroups.field(groups.get(groupsSeen), "ID").strip(), groups.get(groupsSeen));
    }
    Header header = parse(batch.descriptions(), record);
    if (!header.equals(lastHeader)) {
      lastHeader = header;
      String group = header.group();
      String alias = firstOf(header.alias(), groupField(group, "al"));
      last =
          new Said(
              barcodeOf(header),
              // Without a sheet, MinKNOW repeats the barcode as its alias.
              Barcodes.isBare(alias) ? "" : alias,
              aliasIn(header.barcodeTag()),
              firstOf(aliasIn(groupField(group, "BC")), groupField(group, "SM")),
              firstOf(header.flowCell(), groupField(group, "PU")));
    }
    return last;
  }

  /** After {@link #of}: the first value that follows a key, in the read's header or its group. */
  String value(SequenceBatch batch, int record, String keys) {
    String group = lastHeader == null ? "" : groupById.getOrDefault(lastHeader.group(), "");
    Matcher found =
        Pattern.compile("(?:^|[\\s:])(?:" + keys + ")(\\S+)")
            .matcher(batch.descriptions().text(record) + "\t" + group);
    return found.find() ? found.group(1) : "";
  }

  /** The first name that is not empty, if there is one. */
  static String firstOf(String... names) {
    return Stream.of(names).filter(name -> !name.isEmpty()).findFirst().orElse("");
  }

  /** The read's own barcode comes first, since older read groups name the whole library. */
  private String barcodeOf(Header header) {
    if (!header.barcode().isEmpty()) {
      return firstOf(Barcodes.within(header.barcode()), header.barcode());
    }
    String group = header.group();
    return firstOf(
        Barcodes.within(header.barcodeTag()),
        Barcodes.within(groupField(group, "SM")),
        Barcodes.within(groupField(group, "BC")));
  }

  /** With a sample sheet of its own, Dorado writes the alias in {@code BC}. */
  private static String aliasIn(String tag) {
    return INDEX_BASES.matcher(tag).matches() || !Barcodes.within(tag).isEmpty() ? "" : tag;
  }

  private String groupField(String id, String key) {
    return id.isEmpty() ? "" : ReadGroups.field(groupById.getOrDefault(id, ""), key).strip();
  }

  private static Header parse(ByteRows descriptions, int record) {
    byte[] bytes = descriptions.bytes();
    int start = descriptions.start(record);
    int end = descriptions.end(record);
    // SAM tags are split by tabs and may hold spaces; MinKNOW's older fields are split by spaces.
    byte separator = (byte) (find(bytes, start, end, (byte) '\t') < end ? '\t' : ' ');
    String barcode = "";
    String barcodeTag = "";
    String alias = "";
    String group = "";
    String flowCell = "";
    for (int at = start; at < end; at++) {
      if (at > start && bytes[at - 1] != ' ' && bytes[at - 1] != '\t') {
        continue;
      }
      if (startsWith(bytes, at, end, BARCODE)) {
        barcode = value(bytes, at + BARCODE.length, end, (byte) ' ');
      } else if (startsWith(bytes, at, end, ALIAS)) {
        alias = value(bytes, at + ALIAS.length, end, (byte) ' ');
      } else if (startsWith(bytes, at, end, SAMPLE_TAG)) {
        barcode = value(bytes, at + SAMPLE_TAG.length, end, separator);
      } else if (startsWith(bytes, at, end, BARCODE_TAG)) {
        barcodeTag = value(bytes, at + BARCODE_TAG.length, end, separator);
      } else if (startsWith(bytes, at, end, ALIAS_TAG)) {
        alias = value(bytes, at + ALIAS_TAG.length, end, separator);
      } else if (startsWith(bytes, at, end, GROUP_TAG)) {
        group = value(bytes, at + GROUP_TAG.length, end, separator);
      } else if (startsWith(bytes, at, end, FLOW_CELL)) {
        flowCell = value(bytes, at + FLOW_CELL.length, end, (byte) ' ');
      } else if (startsWith(bytes, at, end, FLOW_CELL_TAG)) {
        flowCell = value(bytes, at + FLOW_CELL_TAG.length, end, separator);
      }
    }
    return new Header(barcode, barcodeTag, alias, group, flowCell);
  }

  private static boolean startsWith(byte[] bytes, int at, int end, byte[] key) {
    return bytes[at] == key[0]
        && end - at >= key.length
        && Arrays.equals(bytes, at, at + key.length, key, 0, key.length);
  }

  private static String value(byte[] bytes, int from, int end, byte separator) {
    int to = find(bytes, from, find(bytes, from, end, (byte) '\t'), separator);
    return new String(bytes, from, to - from, StandardCharsets.UTF_8).strip();
  }

  /** The first place of a byte in {@code [from, end)}, or {@code end}. */
  private static int find(byte[] bytes, int from, int end, byte wanted) {
    int at = from;
    while (at < end && bytes[at] != wanted) {
      at++;
    }
    return at;
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
