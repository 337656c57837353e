package io.nearmiss.gateway.results;

import static java.util.Objects.requireNonNullElse;

import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.store.HitLog.Step;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** What a run stored in each step of time, from its first read to its end or to now. */
public record Throughput(long stepSeconds, List<Step> points) {
  /** Round steps keep a live chart's bars from shifting at each refresh. */
  private static final long[] STEPS = {
    1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600
  };

  public static Throughput of(Run run, int maxPoints) {
    long first = run.hits().firstSecond();
    if (first == 0) {
      return new Throughput(1, List.of());
    }
    long last =
        Math.max(first, requireNonNullElse(run.view().endedAt(), Instant.now()).getEpochSecond());
    long step =
        LongStream.concat(LongStream.of(STEPS), LongStream.iterate(86_400, days -> 2 * days))
            .filter(seconds -> last / seconds - first / seconds < maxPoints)
            .findFirst()
            .orElseThrow();
    Map<Instant, Step> busy =
        run.hits().throughput(step).stream().collect(Collectors.toMap(Step::time, each -> each));
    return new Throughput(
        step,
        LongStream.rangeClosed(first / step, last / step)
            .mapToObj(index -> Instant.ofEpochSecond(index * step))
            .map(time -> busy.getOrDefault(time, new Step(time, 0, 0, 0)))
            .toList());
  }
}
