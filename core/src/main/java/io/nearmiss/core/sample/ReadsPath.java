package io.nearmiss.core.sample;

import static io.nearmiss.core.sample.ReadHeaders.firstOf;
import static io.nearmiss.core.sample.SequencerLayout.folderOf;
import static io.nearmiss.core.sample.SequencerLayout.lastPart;

import io.nearmiss.core.io.read.MateFiles;
import io.nearmiss.core.sample.Samples.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one input's path and first read say of its sample, before other inputs are considered. */
final class ReadsPath {
  /** MinKNOW's flow cell, outcome, alias, run ids and batch number; or Guppy's run id and batch. */
  private static final Pattern BATCH =
      Pattern.compile(
          "(?:(?<cell>[A-Z0-9-]+)(?:_(?:pass|fail))?(?:_duplex)?(?:_(?<alias>.+?))??(?:_[0-9a-f]{8}){1,2}"
              + "|(?:fastq|bam)_runid_[0-9a-f-]{36,40}(?:_\\d+)?)_\\d+");

  private static final Pattern RUN_FOLDER =
      Pattern.compile(
          "(?:^|/)(?:(?:(?<experiment>[^/]+)/)?(?<library>[^/]+)/)?"
              + "\\d{8}_\\d{4}_(?<position>[^/]+)_(?<cell>[A-Z0-9-]+)_[0-9a-f]{8}/");

  /** Groups: the sample, its number in the sheet, and what a later tool has added. */
  private static final Pattern ILLUMINA =
      Pattern.compile("(?i)(.+)(_S\\d+)(?:_L\\d{3}_R\\d(?:_\\d{3})?|_R\\d_\\d{3})([._-].*)?");

  /** The instrument, run and flow cell in the name of an Illumina read. */
  private static final Pattern ILLUMINA_READ = Pattern.compile("([^:]+:\\d+:[^:]+)(:\\d+){4}.*");

  private static final Pattern ARCHIVES_RUN = Pattern.compile("[DES]RR\\d+(_pass)?");

  /**
   * A wish for a name.
   *
   * @param group equal for the inputs that belong together
   * @param reason why they do
   * @param names from the plainest to those that tell it from more and more other groups
   * @param whole the one of them that leaves nothing out, and so comes before others' short forms
   */
  record Claim(String group, String reason, List<String> names, String whole) {}

  final String path;
  final Opening opening;
  final MateFiles.@Nullable Hint hint;
  private final String folder;
  private final String stem;
  private final Matcher illumina;
  private final boolean isBatch;

  /** The path above {@code fastq_pass} and its like, or null if the file is not under one. */
  private final @Nullable String runFolder;

  private final String inPath;
  private final String flowCell;
  private final String position;
  private final String experiment;
  private final String library;

  ReadsPath(String path, Opening opening) {
    this.path = path;
    this.opening = opening;
    hint = MateFiles.hint(path);
    folder = folderOf(path);
    stem = SequencerLayout.stem(path);
    illumina = ILLUMINA.matcher(stem);
    Matcher batch = BATCH.matcher(stem);
    isBatch = batch.matches() && stem.matches(".*_(pass|fail|runid|[0-9a-f]{8}_[0-9a-f]{8})_.*");
    var place = SequencerLayout.placeOf(path);
    String below = place == null ? "" : folderOf(place.below());
    // What lies deeper than a sample's folder, and under no barcode, is somebody's own work.
    boolean placed = place != null && (!below.contains("/") || !Barcodes.within(below).isEmpty());
    runFolder = place != null && placed ? place.flowCell() : null;
    inPath =
        illumina.matches()
            ? illumina.group(1)
            : firstOf(
                below.contains("/") ? Barcodes.within(below) : below,
                Barcodes.within(lastPart(folder)),
                Barcodes.within(stem),
                part(batch, isBatch, "alias"));
    Matcher run = RUN_FOLDER.matcher(path);
    boolean inRun = run.find();
    flowCell =
        firstOf(opening.said().flowCell(), part(batch, isBatch, "cell"), part(run, inRun, "cell"));
    position = part(run, inRun, "position");
    experiment = firstOf(opening.experiment(), part(run, inRun, "experiment"));
    library =
        firstOf(opening.library(), part(run, inRun, "library"))
            .replaceFirst("^no_sample(_id)?$", "");
  }

  Origin origin() {
    return origin(inPath, "", SampleNamer.DEFAULT);
  }

  Origin origin(String named, String prefix, String own) {
    String holder = runFolder == null && !isIlluminas() ? lastPart(folder) : "";
    // A folder that is called 7 is not barcode07.
    return new Origin(
        named,
        prefix,
        own,
        Barcodes.isNumbered(Barcodes.typed(holder)) ? "" : holder,
        flowCell,
        position);
  }

  boolean isIlluminas() {
    return illumina.matches();
  }

  /** Whether only each read's header tells its barcode, so that it may hold any. */
  boolean isBarcodedByRead() {
    return inPath.isEmpty() && !opening.said().barcode().isEmpty();
  }

  boolean namesItsRun() {
    return !firstOf(flowCell, opening.run()).isEmpty();
  }

  /** Its names are prefixes for barcodes. */
  Claim barcodes() {
    String above = runFolder != null ? runFolder.replaceFirst("/$", "") : folder;
    String tag = "";
    if (runFolder == null && !Barcodes.within(lastPart(folder)).isEmpty()) {
      above = folderOf(folder);
    } else if (runFolder == null) {
      tag = stem.replaceFirst("(?i)[._-]?(barcode\\d+|unclassified).*|[._-]?\\d+$", "");
    }
    String run = firstOf(flowCell, opening.run());
    List<String> prefixes = new ArrayList<>(List.of(""));
    Stream.concat(
            run.isEmpty() ? Stream.empty() : Stream.of(run, library),
            Stream.concat(tails(above), Stream.of(tag)))
        .filter(name -> !name.isEmpty())
        .forEach(name -> prefixes.add(name + "/"));
    // A washed flow cell takes another library, with the same barcodes.
    String group = run.isEmpty() ? above + "/" + tag : run + " " + library;
    return new Claim(group, "one barcode of one flow cell", prefixes, "");
  }

  Claim illumina() {
    Matcher read = ILLUMINA_READ.matcher(opening.fragment());
    String numbered = illumina.group(1) + illumina.group(2);
    String added = Objects.requireNonNullElse(illumina.group(3), "");
    String whole = illumina.group(1) + (hint != null && hint.trimmed() ? "_trimmed" : added);
    // BaseSpace gives each lane a folder.
    String run = read.matches() ? read.group(1) : folder.replaceFirst("_L\\d{3}[^/]*$", "");
    return claim(
        run + " " + numbered + " " + whole,
        "the lanes and mates of one Illumina sample",
        illumina.group(1),
        whole,
        numbered);
  }

  /** For an input without a barcode, given the file of its mates if that is known. */
  Claim own(@Nullable ReadsPath mates, boolean looksLikeAMate) {
    if (runFolder != null || isBatch) {
      return unbarcoded();
    }
    if (hint != null && (mates != null || looksLikeAMate)) {
      String name = hint.clear() ? hint.rest().replaceFirst("_L00\\d$", "") : hint.rest();
      String reason = name.equals(hint.rest()) ? "mates" : "lanes and mates";
      name = firstOf(name, lastPart(folder), SampleNamer.DEFAULT);
      String whole = name + (hint.trimmed() ? "_trimmed" : "");
      String first = hint.mate() == 2 && mates != null ? mates.folder : folder;
      return claim(first + "/ mates " + whole, reason, name, whole, whole);
    }
    if (mates != null) {
      String shared = stem.substring(0, sharedLength(mates)).replaceFirst("[._-][^._-]*$", "");
      String name = firstOf(shared, opening.mate() == 1 ? stem : mates.stem);
      return claim((opening.mate() == 1 ? this : mates).path, "mates", name, name, name);
    }
    // The SRA tools put the reads that have no mate in a third file.
    boolean third = ARCHIVES_RUN.matcher(stem).matches();
    return claim(third ? folder + "/ mates " + stem : path, "mates", stem, stem, stem);
  }

  /** How far two files' names start alike. */
  int sharedLength(ReadsPath other) {
    int differs = Arrays.mismatch(stem.toCharArray(), other.stem.toCharArray());
    return differs < 0 ? stem.length() : differs;
  }

  private Claim unbarcoded() {
    String run = firstOf(flowCell, opening.run());
    boolean inOwnFolder = runFolder == null;
    String name = firstOf(inOwnFolder ? lastPart(folder) : "", library, SampleNamer.DEFAULT);
    String place = runFolder == null ? folder : runFolder.replaceFirst("/$", "");
    String group =
        library.isEmpty()
            ? run + (inOwnFolder || run.isEmpty() ? place : "")
            : (inOwnFolder ? place : experiment) + " " + library;
    List<String> names =
        Stream.concat(
                Stream.of(name, library, run),
                tails(place)
                    .map(tail -> inOwnFolder || library.isEmpty() ? tail : tail + "/" + library))
            .filter(each -> !each.isEmpty())
            .toList();
    return new Claim("batches " + group, "the batches of one sample", names, name);
  }

  private Claim claim(String group, String reason, String plain, String whole, String numbered) {
    List<String> names = new ArrayList<>(List.of(plain, whole, numbered));
    tails(folder).forEach(tail -> names.add(tail + "/" + whole));
    names.add(lastPart(path));
    return new Claim(group, reason, names, whole);
  }

  /** Of a/b/c: c, b/c and a/b/c. */
  private static Stream<String> tails(String folder) {
    return Stream.iterate(folder, above -> !above.isEmpty(), SequencerLayout::folderOf)
        .map(above -> folder.substring(above.lastIndexOf('/') + 1));
  }

  private static String part(Matcher match, boolean matched, String group) {
    return matched ? Objects.requireNonNullElse(match.group(group), "") : "";
  }
}
