package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.sample.SampleType;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the templates of the {@link HtmlReport} can say of a sample. They call these by name. */
record HtmlSample(CallTable table, SampleCalls sample, int number) {
  /** Longer lists end with a count, and the tables have them whole. */
  private static final int LISTED = 10;

  private static final int PLOT_HEIGHT = 100;

  String name() {
    return sample.name();
  }

  String role() {
    return sample.type() == SampleType.TEST_SAMPLE ? "" : sample.type().words();
  }

  boolean hasGenes() {
    return !sample.calls().isEmpty();
  }

  String geneCount() {
    if (sample.reads() == 0) {
      return "no result";
    }
    return sample.genesInWords() + (hasGenes() || table.incomplete().isEmpty() ? "" : " so far");
  }

  HtmlFindings findings() {
    return new HtmlFindings(table.summary(sample), sample);
  }

  boolean hasRows() {
    return rows().findAny().isPresent();
  }

  /** A scheme's loci are shown with the type, unless they are what a control should not have. */
  private Stream<CallRow> rows() {
    return table.rowsOf(sample).stream()
        .filter(
            row ->
                sample.type().isNegative() || table.catalogue().locus(row.call().target()) == null);
  }

  List<Gene> genes() {
    return rows().map(row -> new Gene(table, row)).toList();
  }

  boolean hasClasses() {
    return table.rowsOf(sample).stream().anyMatch(row -> !row.drugClass().isEmpty());
  }

  Collection<List<Gene>> classes() {
    return rows()
        .sorted(CallRow.BY_CLASS)
        .map(row -> new Gene(table, row))
        .collect(
            Collectors.groupingBy(
                gene -> gene.row().drugClass(), LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /** Of a control: whether it has no reads, a negative one has genes, or a positive one none. */
  boolean failed() {
    return sample.reads() == 0 || sample.type().isNegative() == hasGenes();
  }

  /** Of a control: the calls that it puts in doubt. */
  String doubted() {
    long calls = table.rows().stream().filter(row -> row.control().equals(name())).count();
    return calls == 0 ? "" : CallText.count(calls, "call");
  }

  record Gene(CallTable table, CallRow row) {
    boolean hasLongerName() {
      return !row.gene().equals(row.target());
    }

    boolean exact() {
      return row.call().status() == Call.Status.EXACT;
    }

    String depth() {
      return CallText.depth(row.call().depth());
    }

    List<String> figures() {
      return List.of(
          String.format(Locale.ROOT, "%,d", row.call().reads()),
          depth() + "×",
          CallText.percent(row.call().coverage()) + "%",
          CallText.percent(row.call().identity()) + "%");
    }

    String otherChanges() {
      return CallText.firstOf(
          row.otherChanges().stream().filter(change -> !change.isSilent()).map(row::text).toList(),
          LISTED);
    }

    String silentChanges() {
      return CallText.firstOf(
          row.otherChanges().stream().filter(Change::isSilent).map(Change::bases).toList(), LISTED);
    }

    String mixed() {
      return CallText.firstOf(row.otherMixed(), LISTED);
    }

    boolean broken() {
      return row.call().protein() == Call.Protein.BROKEN;
    }

    String locations() {
      return CallText.firstOf(row.call().locations(), LISTED);
    }

    String linked() {
      return CallText.firstOf(row.linked(), LISTED);
    }

    String alternatives() {
      return CallText.firstOf(row.alternatives(), LISTED);
    }

    Plot plot() {
      float[] depths = row.call().depths();
      double deepest =
          IntStream.range(0, depths.length).mapToDouble(i -> depths[i]).max().orElse(0);
      long top = Math.max(1, Math.round(deepest));
      var area = new StringBuilder("M0 " + PLOT_HEIGHT);
      for (float depth : depths) {
        area.append('V')
            .append(Math.max(0, Math.round(PLOT_HEIGHT * (1 - depth / top))))
            .append("h1");
      }
      int length = table.panel().catalog().length(row.call().target());
      String marks =
          row.call()
              .allChanges()
              .filter(change -> !change.isSilent())
              .map(change -> (double) depths.length * change.position() / length)
              .map(x -> "M" + CallText.depth(x) + " 0v45")
              .distinct()
              .collect(Collectors.joining());
      return new Plot(
          CallText.count(length, "base"),
          depths.length,
          PLOT_HEIGHT,
          area + "V" + PLOT_HEIGHT + "z",
          marks,
          top);
    }
  }

  record Plot(String bases, int width, int height, String area, String marks, long top) {}
}
