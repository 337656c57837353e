package io.nearmiss.core.align.extend;

import static java.util.Map.entry;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.extend.Extender.Seed;
import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.backend.opencl.DeviceBuffer;
import io.nearmiss.core.backend.opencl.DeviceContext;
import io.nearmiss.core.backend.opencl.DeviceQueue;
import io.nearmiss.core.backend.opencl.Kernel;
import io.nearmiss.core.backend.opencl.Program;
import io.nearmiss.core.backend.opencl.QueueBuffer;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Bases;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Has a device do all that an {@link Extender} does, for many seeds in one launch. Queries are
 * {@link Bases.Written} in one array, and targets {@link Bases.Coded} in the array that the device
 * holds. One thread at a time.
 */
public final class DeviceExtender implements AutoCloseable {
  /** One work group makes a whole alignment, and a longer one could stall a display. */
  private static final int MAX_LETTERS = 1 << 19;

  private static final long MAX_LAUNCH_BYTES = 1 << 29;

  /** A band's scores, or the moves of nearly any gap's table. */
  private static final int TABLE_SHORTS = 80 << 10;

  private static final int SEED_INTS = 10;
  private static final int OUTCOME_INTS = 7;
  private static final List<String> SOURCES =
      List.of("steps.cl", "band.cl", "gaps.cl", "extension.cl");

  private final DeviceBuffer strandCodes;
  private final DeviceBuffer targetCodes;
  private final long launchBytes;
  private final DeviceQueue queue;
  private final Kernel kernel;
  private final QueueBuffer letters;
  private final QueueBuffer described;
  private final QueueBuffer tables;
  private final QueueBuffer scratch;
  private final QueueBuffer runs;
  private final QueueBuffer outcomes;

  /** Opens a queue. The first buffer holds the {@link #strandCodes}. */
  public DeviceExtender(DeviceContext context, DeviceBuffer strandCodes, DeviceBuffer targetCodes) {
    this(
        context,
        strandCodes,
        targetCodes,
        context.device().kind() == Device.Kind.CPU ? 1 : ScoreBand.LANES);
  }

  DeviceExtender(
      DeviceContext context, DeviceBuffer strandCodes, DeviceBuffer targetCodes, int groupSize) {
    this.strandCodes = strandCodes;
    this.targetCodes = targetCodes;
    launchBytes =
        Math.min(
            MAX_LAUNCH_BYTES,
            Math.min(context.maxAllocation() / 2, context.device().memory() / 32));
    Program program = context.program(DeviceExtender.class, SOURCES, options(groupSize));
    queue = context.newQueue();
    kernel = queue.kernel(program, "extend_seeds", groupSize);
    letters = queue.newBuffer();
    described = queue.newBuffer();
    tables = queue.newBuffer();
    scratch = queue.newBuffer();
    runs = queue.newBuffer();
    outcomes = queue.newBuffer();
  }

  /** The codes of the 256 letters, and then those of their complements. */
  public static MemorySegment strandCodes() {
    byte[] codes = new byte[512];
    for (int letter = 0; letter < 256; letter++) {
      codes[letter] = Alphabet.DNA.code((byte) letter);
      codes[256 + letter] = Alphabet.complement(codes[letter]);
    }
    return MemorySegment.ofArray(codes);
  }

  public static boolean takes(Seed seed) {
    return mostPairs(seed) <= MAX_LETTERS;
  }

  /** The device memory that a seed needs during its launch. */
  public static long bytesFor(Seed seed) {
    return (long) Short.BYTES * TABLE_SHORTS
        + Integer.BYTES * (4L * mostRuns(seed) + ScoreBand.LENGTH);
  }

  /** What the seeds of one launch should need in all, at most. */
  public long launchBytes() {
    return launchBytes;
  }

  /**
   * Extends seeds that it {@link #takes}, in their queries' order. A seed is left out of the result
   * if it has too many runs or too long a gap.
   */
  public Map<Seed, Alignment> extend(List<Seed> seeds) {
    var first = (Bases.Written) seeds.getFirst().query();
    var last = (Bases.Written) seeds.getLast().query();
    int[] fields = new int[1 + SEED_INTS * seeds.size()];
    int scratchInts = 0;
    for (int i = 0; i < seeds.size(); i++) {
      int[] own = describe(seeds.get(i), first.start(), scratchInts);
      System.arraycopy(own, 0, fields, 1 + SEED_INTS * i, SEED_INTS);
      scratchInts += 3 * mostRuns(seeds.get(i)) + ScoreBand.LENGTH;
    }
    int[] results = new int[OUTCOME_INTS * seeds.size()];
    kernel.launchGroups(
        seeds.size(),
        letters.write(first.bytes(), first.start(), last.start() + last.length()),
        strandCodes,
        targetCodes,
        described.write(fields, fields.length),
        tables.reserve((long) Short.BYTES * TABLE_SHORTS * seeds.size()),
        scratch.reserve((long) Integer.BYTES * scratchInts),
        runs.reserve((long) Integer.BYTES * (scratchInts / 3)),
        outcomes.reserve((long) Integer.BYTES * results.length));
    outcomes.read(results, results.length);
    return alignments(seeds, results);
  }

  @Override
  public void close() {
    queue.close();
  }

  private Map<Seed, Alignment> alignments(List<Seed> seeds, int[] results) {
    int runCount = 0;
    for (int at = 0; at < results.length; at += OUTCOME_INTS) {
      runCount = results[at] < 0 ? runCount : Math.max(runCount, results[at + 1]);
    }
    int[] allRuns = new int[runCount];
    runs.read(allRuns, runCount);
    Map<Seed, Alignment> found = HashMap.newHashMap(seeds.size());
    for (int i = 0, at = 0; i < seeds.size(); i++, at += OUTCOME_INTS) {
      Seed seed = seeds.get(i);
      if (results[at] >= 0) {
        int queryStart = seed.queryStart() - results[at + 3];
        int targetStart = seed.targetStart() - results[at + 4];
        found.put(
            seed,
            new Alignment(
                results[at + 2],
                queryStart,
                queryStart + results[at + 5],
                targetStart,
                targetStart + results[at + 6],
                Arrays.copyOfRange(allRuns, results[at], results[at + 1])));
      }
    }
    return found;
  }

  private static int[] describe(Seed seed, int firstLetter, int scratchStart) {
    var read = (Bases.Written) seed.query();
    var target = (Bases.Coded) seed.target();
    int written = read.reverse() ? read.length() - 1 - seed.queryStart() : seed.queryStart();
    return new int[] {
      read.start() - firstLetter + written,
      read.reverse() ? -1 : 1,
      seed.queryStart(),
      read.length() - seed.queryStart(),
      target.start() + seed.targetStart(),
      seed.targetStart(),
      target.length() - seed.targetStart(),
      seed.length(),
      scratchStart,
      mostRuns(seed)
    };
  }

  private static int mostPairs(Seed seed) {
    return Math.min(seed.query().length(), seed.target().length());
  }

  /** Enough for an error in every fourth base. */
  private static int mostRuns(Seed seed) {
    return mostPairs(seed) / 2 + 16;
  }

  private static String options(int groupSize) {
    return Stream.of(
            entry("ONE_ITEM", groupSize == 1 ? 1 : 0),
            entry("TABLE_SHORTS", TABLE_SHORTS),
            entry("SEED_INTS", SEED_INTS),
            entry("OUTCOME_INTS", OUTCOME_INTS),
            entry("LANES", ScoreBand.LANES),
            entry("BLOCK", ScoreBand.BLOCK),
            entry("DROP", ScoreBand.DROP),
            entry("LENGTH", ScoreBand.LENGTH),
            entry("IMPOSSIBLE", ScoreBand.IMPOSSIBLE),
            entry("QUERY_ZERO", ScoreBand.QUERY_ZERO),
            entry("TARGET_ZERO", ScoreBand.TARGET_ZERO),
            entry("NO_QUERY_LETTER", ScoreBand.NO_QUERY_LETTER),
            entry("MATCH", Steps.MATCH),
            entry("MISMATCH", Steps.MISMATCH),
            entry("GAP_OPEN", Steps.GAP_OPEN),
            entry("GAP_EXTEND", Steps.GAP_EXTEND),
            entry("CIGAR_MATCH", Cigar.MATCH),
            entry("CIGAR_MISMATCH", Cigar.MISMATCH),
            entry("CIGAR_INSERTION", Cigar.INSERTION),
            entry("CIGAR_DELETION", Cigar.DELETION),
            entry("REDONE", Lead.REDONE),
            entry("LEAST_GAIN", Extender.LEAST_GAIN),
            entry("FIRM", Extender.FIRM),
            entry("MAX_LOOSE_RUNS", Extender.MAX_LOOSE_RUNS),
            entry("LANDING_SEED", Landings.SEED),
            entry("LANDING_REACH", Landings.REACH),
            entry("MOST_LANDINGS", Landings.MOST),
            entry("SAME_DIAGONAL", Landings.SAME_DIAGONAL),
            entry("LONG_GAP", GapRealignment.LONG),
            entry("RECOVERED", GapRealignment.RECOVERED),
            entry("CLEAN", GapRealignment.CLEAN),
            entry("MAX_REALIGNED", GapRealignment.MAX_LETTERS))
        .map(constant -> "-D" + constant.getKey() + "=" + constant.getValue())
        .collect(Collectors.joining(" "));
  }
}
