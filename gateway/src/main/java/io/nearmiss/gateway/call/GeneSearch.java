package io.nearmiss.gateway.call;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.GeneNames;
import io.nearmiss.core.report.CallRow;
import io.nearmiss.core.report.SampleCalls;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each sample's calls say about a name. It is absent only where the reads rule it out. */
public final class GeneSearch {
  /** Surest first. A sample has the verdict of its surest row. */
  enum Verdict {
    FOUND,
    POSSIBLE,
    /** The chromosome has too few reads, or the drug's verdict is open. */
    NOT_COVERED,
    RELATIVE,
    /** Only its name or its notes hold the text. */
    SIMILAR,
    NOT_FOUND,
    NO_READS
  }

  /** {@code gene} is shared by all its alleles. */
  record Row(int row, String gene, Verdict verdict) {}

  record Sample(String sample, Verdict verdict, List<Row> rows) {}

  /** The answer for a run, with what the name means in its panel. */
  public record Result(
      NameMatch match, NameMatch similar, boolean annotated, List<Sample> samples) {}

  private final String name;
  private final RunCalls calls;
  private final Sought sought;
  private final BitSet similar;

  public GeneSearch(String name, RunCalls calls, Sought sought) {
    this.name = name;
    this.calls = calls;
    this.sought = sought;
    similar = sought.names().similar(name);
  }

  /** For one sample, or for null all. */
  public Result in(@Nullable String sample) {
    return new Result(
        NameMatch.of(sought.names(), sought.targets()),
        NameMatch.of(sought.names(), similar),
        !calls.table().catalogue().annotations().entries().isEmpty(),
        calls.samples(sample).stream().map(this::sample).toList());
  }

  private Sample sample(SampleCalls sample) {
    Sought.Answers answers = sought.in(sample.name(), sample.calls(), sample.assembly());
    List<Row> rows =
        calls.rowsOf(sample).stream()
            .map(each -> new Row(each.id(), geneOf(each.row()), verdictOn(each.row(), answers)))
            .filter(row -> row.verdict != Verdict.NOT_FOUND)
            .toList();
    Verdict least =
        sample.reads() == 0
            ? Verdict.NO_READS
            : answers.covered() ? Verdict.NOT_FOUND : Verdict.NOT_COVERED;
    Verdict surest =
        Stream.concat(rows.stream().map(Row::verdict), Stream.of(least))
            .min(Verdict::compareTo)
            .orElseThrow();
    return new Sample(sample.name(), surest, rows);
  }

  private String geneOf(CallRow row) {
    return sought.names().genes().of(row.call().target()).name();
  }

  private Verdict verdictOn(CallRow row, Sought.Answers answers) {
    Call call = row.call();
    if (hasChange(call)) {
      return Verdict.FOUND;
    }
    return switch (answers.byCall().apply(call)) {
      case BY_CHANGE -> Verdict.FOUND;
      case YES -> call.status() == Call.Status.PARTIAL ? Verdict.POSSIBLE : Verdict.FOUND;
      case MAYBE -> Verdict.POSSIBLE;
      case RELATIVE -> Verdict.RELATIVE;
      case NO -> similar.get(call.target()) || mentions(row) ? Verdict.SIMILAR : Verdict.NOT_FOUND;
    };
  }

  private boolean hasChange(Call call) {
    return !GeneNames.isPattern(name)
        && Stream.concat(call.changes().stream(), call.mixed().stream())
            .flatMap(change -> Stream.of(change.bases(), change.protein(), change.text()))
            .anyMatch(text -> text != null && GeneNames.means(name, text));
  }

  /** Text that is in no gene's name may be part of a drug, a note or a change. */
  private boolean mentions(CallRow row) {
    return similar.isEmpty()
        && row.cells().stream().skip(1).anyMatch(cell -> GeneNames.means("*" + name + "*", cell));
  }
}
