package io.nearmiss.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.cli.CommandOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** A seeded genome with a repeat and a poly-A run, reads of it, and the command line's hits. */
public final class Lab {
  private static final List<String> COLUMNS =
      List.of(
          "query queryStart queryEnd strand target targetStart targetEnd distance cigar"
              .split(" "));

  /** Paired reads as two files, and as one. */
  public record Mates(String firsts, String seconds, String interleaved) {}

  private final Path folder;
  private final Random random;
  private final List<String> sequences;

  public Lab(Path folder, long seed) {
    this.folder = folder;
    random = new Random(seed);
    String repeat = dna(400);
    sequences =
        List.of(
            dna(6000) + repeat + "NN" + dna(3000) + "A".repeat(300) + dna(500),
            dna(2000) + mutate(repeat, 4) + dna(2000),
            dna(900));
  }

  /** Sequences named chr0, chr1 and chr2. */
  public String genome() {
    return IntStream.range(0, sequences.size())
        .mapToObj(i -> ">chr" + i + "\n" + sequences.get(i) + "\n")
        .collect(Collectors.joining());
  }

  /** FASTQ records of about 100 letters, from both strands; one in ten is from elsewhere. */
  public List<String> reads(String prefix, int count) {
    List<String> reads = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String source = i % 10 == 9 ? dna(200) : sequences.get(random.nextInt(sequences.size()));
      int start = random.nextInt(source.length() - 99);
      String letters = mutate(source.substring(start, start + 100), random.nextInt(4));
      reads.add(fastq(prefix + i, random.nextBoolean() ? letters : reverseComplement(letters)));
    }
    return reads;
  }

  public String fastq(String prefix, int count) {
    return String.join("", reads(prefix, count));
  }

  /** Fragments of 280 letters from chr0, with up to two edits in each mate. */
  public Mates mates(String prefix, int count) {
    var firsts = new StringBuilder();
    var seconds = new StringBuilder();
    var both = new StringBuilder();
    String source = sequences.getFirst();
    for (int i = 0; i < count; i++) {
      int start = random.nextInt(6400);
      String left = mutate(source.substring(start, start + 80), random.nextInt(3));
      String right = mutate(source.substring(start + 200, start + 280), random.nextInt(3));
      String first = fastq(prefix + i + "/1", left);
      String second = fastq(prefix + i + "/2", reverseComplement(right));
      firsts.append(first);
      seconds.append(second);
      both.append(first).append(second);
    }
    return new Mates(firsts.toString(), seconds.toString(), both.toString());
  }

  public String dna(int length) {
    return random
        .ints(length, 0, 4)
        .mapToObj(i -> "ACGT".substring(i, i + 1))
        .collect(Collectors.joining());
  }

  /** The output of {@code map} or {@code screen} on the genome. */
  public String commandLine(String command, String reads, String... options) {
    Stream<Object> files = Stream.of(command, "-r", write(genome()), write(reads));
    return CommandOutput.of(Stream.concat(files, Stream.of(options)).toArray());
  }

  public Path write(String text) {
    try {
      return Files.writeString(Files.createTempFile(folder, "lab", ".txt"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String fastq(String name, String letters) {
    return "@" + name + "\n" + letters + "\n+\n" + "I".repeat(letters.length()) + "\n";
  }

  /** The rows of TSV output, without its header. */
  public static List<String> rows(String tsv) {
    return tsv.lines().filter(line -> !line.startsWith("#")).toList();
  }

  /** JSON hits as rows of TSV. */
  public static List<String> rows(List<JsonNode> hits) {
    return hits.stream()
        .map(
            hit ->
                COLUMNS.stream()
                    .map(name -> hit.path(name).asText())
                    .collect(Collectors.joining("\t")))
        .toList();
  }

  public static byte[] gzip(String text) {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  public static String reverseComplement(String dna) {
    var text = new StringBuilder();
    dna.chars().forEach(letter -> text.append("NTGCA".charAt("ACGT".indexOf(letter) + 1)));
    return text.reverse().toString();
  }

  private String mutate(String text, int edits) {
    var changed = new StringBuilder(text);
    for (int i = 0; i < edits; i++) {
      int at = random.nextInt(changed.length());
      switch (random.nextInt(5)) {
        case 0 -> changed.deleteCharAt(at);
        case 1 -> changed.insert(at, dna(1));
        case 2 -> changed.setCharAt(at, 'N');
        default -> changed.replace(at, at + 1, dna(1));
      }
    }
    return changed.toString();
  }
}
