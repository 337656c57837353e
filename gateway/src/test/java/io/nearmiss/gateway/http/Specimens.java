package io.nearmiss.gateway.http;

import io.nearmiss.gateway.client.Genes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Files as sequencers, archives, trimmers and people name them. Specimen i has gene i and no other,
 * and the names are drawn from so few that they often clash.
 */
final class Specimens {
  static final int COUNT = 8;
  private static final int READS = 3;
  private static final List<String> NAMES = List.of("liver", "patient-1", "patient-2", "reads");
  private static final List<List<String>> MATES =
      List.of(
          List.of("_R1", "_R2"),
          List.of("_1", "_2"),
          List.of(".trimmed_R1", ".trimmed_R2"),
          List.of("_R1_val_1", "_R2_val_2", "_R1_unpaired_1"),
          List.of("_1P", "_2P", "_2U"),
          List.of("_1_trimmed", "_2_trimmed"),
          List.of("_forward_paired", "_reverse_paired"));

  record File(int specimen, String path, String fastq) {}

  final List<File> files = new ArrayList<>();
  private final Random random;

  Specimens(long seed) {
    random = new Random(seed);
    for (int specimen = 0; specimen < COUNT; specimen++) {
      add(specimen);
    }
  }

  static String gene(int specimen) {
    return Genes.letters(specimen + 1, 300);
  }

  private void add(int specimen) {
    String name = NAMES.get(random.nextInt(NAMES.size()));
    String folder = "site" + specimen + "/";
    String cell = "PAA0000" + specimen;
    String run = "exp/%s/20250603_1201_1A_%s_aaaaaaaa/fastq_pass/";
    switch (random.nextInt(8)) {
      case 0 -> add(specimen, folder + name + ".fq", read -> "r" + read);
      case 1, 2 -> {
        int style = random.nextInt(3);
        List<String> endings = MATES.get(random.nextInt(MATES.size()));
        for (int i = 0; i < endings.size(); i++) {
          int mate = i + 1;
          add(
              specimen,
              folder + name + endings.get(i) + ".fq",
              read ->
                  mate == 3
                      ? "orphan" + read
                      : List.of(
                              "r" + read,
                              "r" + read + "/" + mate,
                              "SRR" + specimen + "." + read + "." + mate)
                          .get(style));
        }
      }
      case 3 -> {
        // Neighbours whose names differ as mates' do.
        String ending = specimen % 2 == 0 ? "_1.fq" : "_2.fq";
        add(specimen, "plate/well" + specimen / 2 + ending, read -> "r" + read + " 1:N:0:1");
      }
      case 4 -> {
        for (int part = 0; part < 4; part++) {
          int lane = 1 + part / 2;
          add(
              specimen,
              String.format(
                  Locale.ROOT,
                  "miseq/%s_S%d_L00%d_R%d_001.fastq",
                  name,
                  specimen + 1,
                  lane,
                  1 + part % 2),
              read -> "M1:7:FC1:" + lane + ":1101:" + specimen + ":" + read);
        }
      }
      case 5 ->
          batches(specimen, run.formatted("pool", cell) + "barcode01/" + cell + "_pass_barcode01");
      case 6 ->
          batches(
              specimen,
              run.formatted(random.nextBoolean() ? "no_sample" : "own" + specimen, cell)
                  + cell
                  + "_pass");
      default -> batches(specimen, folder + "PAA99999_pass");
    }
  }

  private void batches(int specimen, String start) {
    for (String batch : List.of("0", "1")) {
      add(specimen, start + "_aaaaaaaa_bbbbbbbb_" + batch + ".fastq", read -> batch + "-" + read);
    }
  }

  private void add(int specimen, String path, IntFunction<String> header) {
    // Each file has flanks of its own, so that none is a copy of another.
    String letters = gene(specimen) + Genes.letters(100 + files.size(), 20);
    files.add(
        new File(
            specimen,
            path,
            IntStream.rangeClosed(1, READS)
                .mapToObj(read -> Lab.fastq(header.apply(read), letters))
                .collect(Collectors.joining())));
  }
}
