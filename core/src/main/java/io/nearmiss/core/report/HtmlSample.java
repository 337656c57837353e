package io.nearmiss.core.report;

import io.nearmiss.core.call.Call;
import io.nearmiss.core.call.Change;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.sample.SampleType;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One sample's part of the {@link HtmlReport}: its genes by drug class. */
record HtmlSample(CallTable table, Html page) {
  private static final String COLUMNS =
      """
      <th>Status</th><th class="number">Reads</th>
      <th class="number">Depth</th><th class="number">Coverage</th><th class="number">Identity</th>
      <th>Depth along the gene</th></tr></thead>
      """;

  /** Longer lists end with a count, and the tables have them whole. */
  private static final int LISTED = 10;

  private static final int PLOT_HEIGHT = 100;

  void write(SampleCalls sample, int number) throws IOException {
    List<CallRow> rows = table.rowsOf(sample);
    page.add(
        "<section class=\"sample\" id=\"sample-%s\"><h2>%s <span class=\"muted\">%s%s · %s</span></h2>\n",
        number,
        sample.name(),
        sample.type() == SampleType.TEST_SAMPLE ? "" : sample.type().words() + " · ",
        sample.sizeInWords(),
        rows.isEmpty() ? "no genes" : CallText.count(rows.size(), "gene"));
    if (!rows.isEmpty()) {
      // Print repeats the heading on each page, which so names its sample.
      page.add("<table class=\"genes\"><thead><tr><th>Gene in %s</th>", sample.name());
      page.markup(COLUMNS);
      boolean classes = rows.stream().anyMatch(row -> !row.drugClass().isEmpty());
      String previous = null;
      for (CallRow row : rows.stream().sorted(CallRow.BY_CLASS).toList()) {
        // A gene's lines stay on one page, and so does a class with its first gene.
        page.markup("<tbody>");
        if (classes && !row.drugClass().equals(previous)) {
          previous = row.drugClass();
          page.add(
              "<tr class=\"class\"><th colspan=\"7\">%s</th></tr>",
              previous.isEmpty() ? "No class" : previous);
        }
        gene(row);
        remarks(row);
        page.markup("</tbody>\n");
      }
      page.markup("</table>");
    }
    page.markup("</section>\n");
  }

  private void gene(CallRow row) throws IOException {
    Call call = row.call();
    String gene = TargetName.of(row.target()).gene();
    page.add("<tr><td><b>%s</b>", gene);
    if (!gene.equals(row.target())) {
      page.add("<br><small class=\"muted\">%s</small>", row.target());
    }
    page.add("</td><td><span class=\"status %1$s\">%1$s</span></td>", row.status());
    for (String figure :
        List.of(
            String.format(Locale.ROOT, "%,d", call.reads()),
            CallText.depth(call.depth()) + "×",
            CallText.percent(call.coverage()) + "%",
            CallText.percent(call.identity()) + "%")) {
      page.add("<td class=\"number\">%s</td>", figure);
    }
    plot(call);
    page.markup("</tr>");
  }

  private void plot(Call call) throws IOException {
    float[] depths = call.depths();
    long top =
        Math.max(
            1,
            Math.round(
                IntStream.range(0, depths.length).mapToDouble(i -> depths[i]).max().orElse(0)));
    var area = new StringBuilder("M0 " + PLOT_HEIGHT);
    for (float depth : depths) {
      area.append('V')
          .append(Math.max(0, Math.round(PLOT_HEIGHT * (1 - depth / top))))
          .append("h1");
    }
    int length = table.panel().catalog().length(call.target());
    String marks =
        call.changes().stream()
            .map(
                change ->
                    "M"
                        + CallText.depth((double) depths.length * change.position() / length)
                        + " 0v45")
            .distinct()
            .collect(Collectors.joining());
    page.add(
        "<td class=\"plot\"><svg role=\"img\" aria-label=\"Depth along %s\" viewBox=\"0 0 %s %s\" preserveAspectRatio=\"none\">",
        CallText.count(length, "base"), depths.length, PLOT_HEIGHT);
    page.add(
        "<path class=\"depth\" d=\"%sV%sz\"/><path class=\"changes\" d=\"%s\"/></svg><small class=\"muted\">%s×</small></td>",
        area, PLOT_HEIGHT, marks, top);
  }

  private void remarks(CallRow row) throws IOException {
    page.markup("<tr class=\"remarks\"><td colspan=\"7\">");
    if (!row.control().isEmpty()) {
      page.add(
          "<p class=\"alarm\">The negative control <b>%s</b> has this gene too.</p>",
          row.control());
    }
    for (var named : row.ofChanges().entrySet()) {
      Change change = named.getKey();
      page.add(
          "<p class=\"named\"><b>%s</b> %s <span class=\"muted\">· in %s of %s reads</span></p>",
          change.text(), named.getValue().note(), change.support(), change.depth());
    }
    list(row.ofChanges().isEmpty() ? "Changes" : "Other changes", row.otherChanges());
    list("Could also be", row.alternatives());
    if (!row.ofTarget().note().isEmpty()) {
      page.add("<p class=\"muted\">%s</p>", row.ofTarget().note());
    }
    page.markup("</td></tr>");
  }

  private void list(String label, List<String> items) throws IOException {
    if (!items.isEmpty()) {
      page.add(
          "<p><span class=\"muted\">%s:</span> %s</p>", label, CallText.firstOf(items, LISTED));
    }
  }
}
