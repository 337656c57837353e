package io.nearmiss.gateway.results;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.report.CallRow;
import io.nearmiss.core.report.SampleCalls;
import io.nearmiss.core.report.SampleSummary;
import io.nearmiss.core.sample.SampleType;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.call.RunCalls;
import io.nearmiss.gateway.call.RunCalls.Numbered;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.store.CallStep;
import io.nearmiss.node.ingest.Counts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run's calls as the dashboard shows them: briefly by sample, one in full, and over time. */
public final class GeneViews {
  /** A gene may have hundreds of alternatives or changes, and a run thousands of genes. */
  private static final int LISTED = 8;

  /** {@code warnings} are about the annotations. */
  public record Overview(
      List<Sample> samples, List<Annotations.Source> databases, List<String> warnings) {}

  record Sample(
      String sample,
      SampleType type,
      boolean assembly,
      @JsonUnwrapped Counts counts,
      SampleSummary findings,
      List<Gene> genes) {}

  record Gene(
      int row,
      String sample,
      String target,
      String gene,
      String status,
      long reads,
      double depth,
      double coverage,
      double identity,
      List<Difference> changes,
      int totalChanges,
      List<String> alternatives,
      int totalAlternatives,
      @JsonProperty("class") String drugClass,
      String note,
      String control,
      @Nullable Double share,
      List<Difference> mixed,
      int totalMixed,
      Call.@Nullable Protein protein,
      List<String> location,
      List<String> linked,
      List<String> warnings) {}

  record Difference(
      String change,
      int position,
      int removed,
      @Nullable String protein,
      int support,
      int depth,
      @Nullable String note) {}

  /** One gene with all its changes and alternatives, and its evidence. */
  public record Detail(
      @JsonUnwrapped Gene gene,
      int length,
      String consensus,
      float[] depths,
      List<Call.Column> pileUp,
      List<CallStep> history) {}

  /** One row's steps, oldest first, to the present. */
  public record History(int row, List<CallStep> steps) {}

  private final Run run;
  private final RunCalls calls;

  public GeneViews(Run run) {
    this.run = run;
    calls = run.calls().latest();
  }

  public Overview overview(@Nullable String sample) {
    return new Overview(
        calls.samples(sample).stream().map(this::sample).toList(),
        calls.table().catalogue().annotations().sources(),
        Stream.concat(
                calls.panel().warning().stream(), calls.table().catalogue().warnings().stream())
            .toList());
  }

  public Detail detail(String id) {
    Numbered found =
        rows(null)
            .filter(each -> Integer.toString(each.id()).equals(id))
            .findAny()
            .orElseThrow(
                () ->
                    new Refusal(
                        Kind.NOT_FOUND,
                        "the run has no call " + id + "; further reads may have withdrawn it"));
    Call call = found.row().call();
    return new Detail(
        gene(found, Integer.MAX_VALUE),
        calls.panel().catalog().length(call.target()),
        call.consensus(),
        call.depths(),
        call.pileUp(),
        steps(found));
  }

  /** The histories of a sample's rows or of all, and of only these if any are given. */
  public List<History> histories(@Nullable String sample, Set<String> ids, int limit) {
    return rows(sample)
        .filter(each -> ids.isEmpty() || ids.contains(Integer.toString(each.id())))
        .limit(limit)
        .map(each -> new History(each.id(), steps(each)))
        .toList();
  }

  private Stream<Numbered> rows(@Nullable String sample) {
    return calls.samples(sample).stream().flatMap(each -> calls.rowsOf(each).stream());
  }

  private Sample sample(SampleCalls sample) {
    return new Sample(
        sample.name(),
        sample.type(),
        sample.assembly(),
        calls.counts().getOrDefault(sample.name(), Counts.ZERO),
        calls.table().summary(sample),
        // A scheme may have thousands of loci, whose alleles are in the findings. A control has
        // few.
        calls.rowsOf(sample).stream()
            .filter(
                each ->
                    sample.type() != SampleType.TEST_SAMPLE
                        || calls.table().catalogue().locus(each.row().call().target()) == null)
            .map(each -> gene(each, LISTED))
            .toList());
  }

  /** Small gains are not stored, so the last step may have to be added. */
  private List<CallStep> steps(Numbered numbered) {
    List<CallStep> steps = new ArrayList<>(run.calls().log().stepsOf(numbered.id()));
    CallRow row = numbered.row();
    Call call = row.call();
    Instant time = calls.changedAt(row.sample());
    if (steps.getLast().time().isBefore(time) && steps.getLast().reads() != call.reads()) {
      steps.add(
          new CallStep(
              null,
              numbered.id(),
              row.sample(),
              row.target(),
              null,
              row.status(),
              call.reads(),
              call.depth(),
              call.coverage(),
              call.identity(),
              run.calls().progress().seq(),
              time));
    }
    return steps;
  }

  private static Gene gene(Numbered numbered, int listed) {
    CallRow row = numbered.row();
    Call call = row.call();
    return new Gene(
        numbered.id(),
        row.sample(),
        row.target(),
        row.gene(),
        row.status(),
        call.reads(),
        call.depth(),
        call.coverage(),
        call.identity(),
        differences(row, call.changes(), listed),
        call.changes().size(),
        row.alternatives().stream().limit(listed).toList(),
        row.alternatives().size(),
        row.drugClass(),
        row.note(),
        row.control(),
        call.share(),
        differences(row, call.mixed(), listed),
        call.mixed().size(),
        call.protein(),
        call.locations(),
        row.linked(),
        row.warnings());
  }

  private static List<Difference> differences(CallRow row, List<Change> changes, int listed) {
    return row.byInterest(changes).stream()
        .limit(listed)
        .map(each -> difference(row, each))
        .toList();
  }

  private static Difference difference(CallRow row, Change change) {
    Annotation named = row.ofChanges().get(change);
    return new Difference(
        change.bases(),
        change.position(),
        change.removed().length(),
        change.protein(),
        change.support(),
        change.depth(),
        named == null ? null : named.note());
  }
}
