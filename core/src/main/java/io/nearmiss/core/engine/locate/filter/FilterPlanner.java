package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.textbook.pattern.Algorithm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives each probe to one filter: the target's index, hashed seeds or PAM sites where they are
 * cheaper than the lanes, and a scan where nothing else would narrow the search. Costs are rough
 * nanoseconds.
 */
public final class FilterPlanner {
  public static final String SCAN = "scan";

  private static final String LANES = "lanes";
  private static final String SEEDS = "seeds";
  private static final String NEAR_SEEDS = "near-seeds";
  private static final String PAM = "pam";
  private static final String INDEX = "index";
  private static final List<String> FILTERS =
      List.of(SearchSpec.AUTO, LANES, SEEDS, NEAR_SEEDS, PAM, INDEX, SCAN);

  /** Chance matches this rare cost less than one more row in the lanes would. */
  private static final double ODDS_WANTED = 1e-6;

  /** Chance matches more common than this leave nothing to skip. */
  private static final double ODDS_TOLERATED = 0.05;

  /** A PAM that is commoner than this saves too little over the lanes. */
  private static final double MAX_PAM_DENSITY = 0.25;

  private static final double VECTOR_ROW_COST = 0.003;
  private static final double SCALAR_ROW_COST = 0.02;
  private static final double PAM_SITE_COST = 0.15;
  private static final double SCAN_LETTER_COST = 3;
  private static final double PASS_COST = 1.5;
  private static final double HINT_COST = 200;
  private static final double NEAR_WORD_COST = 70;

  /** Repeats make seeds match real genomes this much more often than random text. */
  private static final double REPEAT_FACTOR = 2;

  private final String filter;
  private final Algorithm algorithm;
  private final Backend backend;
  private final Optional<Device> device;
  private final SearchStats stats;
  private final List<FilterPlan> plans = new ArrayList<>();
  private final Map<String, Integer> notes = new HashMap<>();
  private int lettersWanted;
  private int lettersTolerated;
  private int nearLimit;
  private double variety;

  public FilterPlanner(String filter, Algorithm algorithm, Backend backend, SearchStats stats) {
    if (!FILTERS.contains(filter)) {
      throw new BadSettingException(
          "locate has no filter '" + filter + "'; choose from " + String.join(", ", FILTERS));
    }
    this.filter = filter;
    this.algorithm = algorithm;
    this.backend = backend;
    this.stats = stats;
    device = backend.device();
  }

  /** Plans for probes that share their alphabet, costs and k. Call it once. */
  public List<FilterPlan> plan(List<StrandedPattern> probes, @Nullable NeighbourhoodIndex target) {
    if (filter.equals(INDEX) && target == null) {
      throw new BadSettingException("the index filter needs an .nmi file as the only target");
    }
    if (probes.isEmpty()) {
      return List.of();
    }
    StrandedPattern any = probes.getFirst();
    if (filter.equals(PAM) && (any.pam().length == 0 || any.query().maxGaps() > 0)) {
      throw new BadSettingException("the pam filter needs a PAM and the hamming metric");
    }
    lettersWanted = Selectivity.lettersFor(any.query(), ODDS_WANTED);
    lettersTolerated = Selectivity.lettersFor(any.query(), ODDS_TOLERATED);
    variety = Selectivity.variety(probes);
    nearLimit = any.query().alphabet() == Alphabet.DNA ? NearPiecePlan.MAX_LENGTH : 0;
    // Whoever asks for OpenCL by name wants the work done there.
    boolean choosing = filter.equals(SearchSpec.AUTO) && backend != Backend.OPENCL;
    List<StrandedPattern> left = probes;
    if (target != null && (choosing || filter.equals(INDEX))) {
      left = offerIndex(left, target);
    }
    if (!left.isEmpty() && (choosing || filter.equals(SEEDS))) {
      left = offerExactSeeds(left);
    }
    if (!left.isEmpty() && (choosing || filter.equals(NEAR_SEEDS))) {
      left = offerNearSeeds(left);
    }
    // A plan takes the PAMs of one side.
    left =
        offer(
            left,
            probe -> probe.before().length > 0 && suitsPamSites(probe),
            left.size(),
            PamPlan::new);
    left = offer(left, this::suitsPamSites, left.size(), PamPlan::new);
    if (!filter.equals(SCAN)) {
      left = offerLanes(left);
    }
    if (!left.isEmpty()) {
      adopt(new ScanPlan(left, algorithm), left.size());
    }
    notes.forEach(
        (method, count) ->
            stats.notePlan(
                "%s for %s pattern %s, verified by %s"
                    .formatted(
                        method, count, count == 1 ? "strand" : "strands", algorithm.label())));
    return List.copyOf(plans);
  }

  /** Each offer returns the probes that it leaves to the next. */
  private List<StrandedPattern> offerIndex(List<StrandedPattern> probes, NeighbourhoodIndex index) {
    var taken = new ArrayList<IndexLookup>();
    var left = new ArrayList<StrandedPattern>();
    long room = IndexPlan.MAX_ENTRIES;
    for (StrandedPattern probe : probes) {
      IndexLookup lookup = IndexLookup.of(probe, index).orElse(null);
      double perLetter = letterCost(probe) + PASS_COST / probes.size();
      double otherwise = perLetter * (double) index.reference().span();
      if (lookup != null
          && lookup.entries() <= room
          && (filter.equals(INDEX) || HINT_COST * (double) lookup.entries() < otherwise)) {
        taken.add(lookup);
        room -= lookup.entries();
      } else {
        left.add(probe);
      }
    }
    if (!taken.isEmpty()) {
      adopt(new IndexPlan(index, taken), taken.size());
    }
    return left;
  }

  private List<StrandedPattern> offerExactSeeds(List<StrandedPattern> probes) {
    Query any = probes.getFirst().query();
    int limit = PiecePlan.maxSeedLength(any.alphabet());
    int length =
        bestLength(probes, Pigeonhole.EXACT, limit, n -> seedCost(any, n), this::letterCost);
    return offer(
        probes,
        probe -> Pigeonhole.EXACT.serves(probe.query(), length),
        probes.size(),
        taken -> new PiecePlan(taken, length));
  }

  private List<StrandedPattern> offerNearSeeds(List<StrandedPattern> probes) {
    Query any = probes.getFirst().query();
    int length =
        bestLength(
            probes, Pigeonhole.NEAR, nearLimit, n -> nearSeedCost(any, n), this::seedlessCost);
    return offer(
        probes,
        probe -> Pigeonhole.NEAR.serves(probe.query(), length),
        NearPiecePlan.MAX_ENTRIES / nearEntries(any, length),
        taken -> new NearPiecePlan(taken, length));
  }

  /** The length of seed that saves most, or 0 if none saves anything. */
  private int bestLength(
      List<StrandedPattern> probes,
      Pigeonhole rule,
      int limit,
      IntToDoubleFunction costWithSeeds,
      ToDoubleFunction<StrandedPattern> costWithout) {
    boolean forced = !filter.equals(SearchSpec.AUTO);
    double[] seedCosts = new double[limit + 1];
    Arrays.setAll(seedCosts, length -> forced ? 0 : costWithSeeds.applyAsDouble(length));
    double[] savings = new double[limit + 1];
    int shortest = limit;
    for (StrandedPattern probe : probes) {
      int longest = rule.longest(probe.query(), limit);
      shortest = Math.min(shortest, longest);
      double otherwise = costWithout.applyAsDouble(probe);
      for (int length = 1; length <= longest; length++) {
        savings[length] += otherwise - seedCosts[length];
      }
    }
    int best = 0;
    savings[0] = forced ? Double.MIN_VALUE : PASS_COST;
    for (int length = 1; length <= limit; length++) {
      // Seeds that serve every probe replace the pass that another filter would make.
      savings[length] += length <= shortest ? PASS_COST : 0;
      best = savings[length] >= savings[best] ? length : best;
    }
    return best;
  }

  /** Makes one plan for the first so many probes that suit it. */
  private List<StrandedPattern> offer(
      List<StrandedPattern> probes,
      Predicate<StrandedPattern> suits,
      long most,
      Function<List<StrandedPattern>, FilterPlan> planner) {
    var taken = new ArrayList<StrandedPattern>();
    var left = new ArrayList<StrandedPattern>();
    for (StrandedPattern probe : probes) {
      (taken.size() < most && suits.test(probe) ? taken : left).add(probe);
    }
    if (!taken.isEmpty()) {
      adopt(planner.apply(taken), taken.size());
    }
    return left;
  }

  private boolean suitsPamSites(StrandedPattern probe) {
    int letters = PamPlan.lettersCompared(probe);
    return filter.equals(PAM)
        ? letters > 0
        : filter.equals(SearchSpec.AUTO)
            && device.isEmpty()
            && PamPlan.density(probe) <= MAX_PAM_DENSITY
            && letters >= Math.clamp(probe.query().length() - 1, 1, lettersWanted);
  }

  private List<StrandedPattern> offerLanes(List<StrandedPattern> probes) {
    var taken = new ArrayList<Excerpt>();
    var left = new ArrayList<StrandedPattern>();
    for (StrandedPattern probe : probes) {
      excerpt(probe).ifPresentOrElse(taken::add, () -> left.add(probe));
    }
    if (!taken.isEmpty()) {
      var onCpu = new LanePlan(new LaneLayout(taken), backend);
      var fallback = new CpuFallback(stats);
      adopt(
          device.isEmpty()
              ? onCpu
              : fallback.run(() -> new DeviceLanePlan(onCpu, device.get(), fallback), () -> onCpu),
          taken.size());
    }
    return left;
  }

  /** What the lanes would look for, if they can serve this probe. */
  private Optional<Excerpt> excerpt(StrandedPattern probe) {
    Excerpt excerpt = Excerpt.of(probe, lettersWanted);
    boolean serves =
        filter.equals(LANES)
            ? excerpt.length() > probe.query().maxErrors()
            : excerpt.plainLetters() >= lettersTolerated;
    return serves ? Optional.of(excerpt) : Optional.empty();
  }

  private double seedCost(Query query, int length) {
    return Pigeonhole.EXACT.pieces(query) * wordOdds(length) * HINT_COST;
  }

  private double nearSeedCost(Query query, int length) {
    return nearEntries(query, length) * wordOdds(length) * NEAR_WORD_COST;
  }

  private static int nearEntries(Query query, int length) {
    return Math.ceilDiv(query.maxErrors(), 2) * NearWords.typicalCount(length, query.maxGaps() > 0)
        + 1;
  }

  private double wordOdds(int length) {
    return REPEAT_FACTOR * Math.pow(variety, -length);
  }

  /** The cost of one text letter to a probe that gets neither the index nor exact seeds. */
  private double letterCost(StrandedPattern probe) {
    int near = Pigeonhole.NEAR.longest(probe.query(), nearLimit);
    return Math.min(seedlessCost(probe), nearSeedCost(probe.query(), near));
  }

  private double seedlessCost(StrandedPattern probe) {
    if (suitsPamSites(probe)) {
      return PAM_SITE_COST * PamPlan.density(probe);
    }
    double row = backend.usesVectors() ? VECTOR_ROW_COST : SCALAR_ROW_COST;
    return excerpt(probe).map(excerpt -> row * excerpt.length()).orElse(SCAN_LETTER_COST);
  }

  private void adopt(FilterPlan plan, int probes) {
    plans.add(plan);
    notes.merge(plan.describe(), probes, Integer::sum);
  }
}
