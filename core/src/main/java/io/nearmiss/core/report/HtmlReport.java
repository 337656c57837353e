package io.nearmiss.core.report;

import io.nearmiss.core.call.Call;
import io.nearmiss.core.marker.Release;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.sample.SampleType;
import io.nearmiss.core.search.Setting;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** The calls as one printable page that needs no other file and runs no script. */
final class HtmlReport {
  private static final String START =
      """
      <!doctype html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      """;

  private static final String CAUTION =
      """
      <p class="caution"><b>A gene is not a phenotype.</b> A gene that is present may have no effect,
      and a trait may have a cause that is not in the panel. nearmiss is for research, and is not a
      diagnostic device.</p>
      """;

  private static final String LEGEND =
      """
      <section class="whole"><h2>How to read this report</h2><dl>
      <dt><span class="status exact">exact</span></dt><dd>The reads establish this very sequence, whole.</dd>
      <dt><span class="status variant">variant</span></dt><dd>They establish differences from it, or that it is cut short.</dd>
      <dt><span class="status unresolved">unresolved</span></dt><dd>The gene is there, but the reads do not settle its bases. Do not rely on the allele's name.</dd>
      <dt>Coverage, identity</dt><dd>These compare the consensus of the reads with the panel's sequence.</dd>
      <dt>Plots</dt><dd>Each shows the depth from the gene's first base to its last, up to the figure beside it. Orange marks are changes.</dd>
      </dl></section>
      """;

  private final CallTable table;
  private final Html page;

  HtmlReport(CallTable table, Writer out) {
    this.table = table;
    page = new Html(out);
  }

  void write() throws IOException {
    String subject =
        table.samples().size() == 1
            ? table.samples().getFirst().name()
            : CallText.count(table.samples().size(), "sample");
    String summary = subject + " against " + table.panelName();
    page.markup(START + "<style>" + style() + "</style>\n");
    page.add(
        "<title>%1$s</title></head><body>\n<header><h1>Genes by sample</h1><p class=\"muted\">%1$s</p></header>\n",
        summary);
    page.markup(CAUTION);
    if (table.samples().size() > 1) {
      overview();
    }
    controls();
    for (int i = 0; i < table.samples().size(); i++) {
      SampleCalls sample = table.samples().get(i);
      if (!sample.calls().isEmpty() || table.samples().size() == 1) {
        new HtmlSample(table, page).write(sample, i);
      }
    }
    page.markup(LEGEND);
    method();
    page.markup("</body></html>\n");
  }

  private void overview() throws IOException {
    page.markup("<section><h2>Samples</h2><table class=\"overview\"><thead><tr><th>Sample</th>");
    page.markup("<th class=\"number\">Input</th><th>Genes</th></tr></thead><tbody>\n");
    for (int i = 0; i < table.samples().size(); i++) {
      SampleCalls sample = table.samples().get(i);
      List<CallRow> rows = table.rowsOf(sample);
      page.add(
          rows.isEmpty() ? "<tr><td>%2$s" : "<tr><td><a href=\"#sample-%s\">%s</a>",
          i,
          sample.name());
      if (sample.type() != SampleType.TEST_SAMPLE) {
        page.add("<br><span class=\"muted\">%s</span>", sample.type().words());
      }
      page.add("</td><td class=\"number\">%s</td><td>", sample.sizeInWords());
      for (CallRow row : rows) {
        page.add(
            "<span class=\"status %s\">%s%s</span> ",
            row.status(), TargetName.of(row.target()).gene(), qualifiers(row));
      }
      page.markup(
          rows.isEmpty() ? "<span class=\"muted\">None</span></td></tr>\n" : "</td></tr>\n");
    }
    page.markup("</tbody></table></section>\n");
  }

  /** In words, so that no meaning rests on colour. */
  private static String qualifiers(CallRow row) {
    return (row.call().status() == Call.Status.EXACT ? "" : " · " + row.status())
        + (row.control().isEmpty() ? "" : " · in a control");
  }

  private void controls() throws IOException {
    page.markup("<section class=\"whole\"><h2>Controls</h2>\n");
    if (table.controls().stream().noneMatch(control -> control.type().isNegative())) {
      page.markup(
          "<p>No sample is marked as a negative control, so contamination was not checked.</p>\n");
    }
    for (SampleCalls control : table.controls()) {
      boolean failed = control.type().isNegative() != control.calls().isEmpty();
      String genes =
          table.rowsOf(control).stream()
              .map(
                  row ->
                      TargetName.of(row.target()).gene()
                          + " at "
                          + CallText.depth(row.call().depth())
                          + "×")
              .collect(Collectors.joining(", "));
      page.add(
          "<p class=\"%s\">The %s <b>%s</b> (%s) has %s.",
          failed ? "alarm" : "plain",
          control.type().words(),
          control.name(),
          control.sizeInWords(),
          genes.isEmpty() ? "no genes" : genes);
      long flagged =
          table.rows().stream().filter(row -> row.control().equals(control.name())).count();
      if (flagged > 0) {
        page.add(" That puts %s below in doubt.", CallText.count(flagged, "call"));
      }
      page.markup("</p>\n");
    }
    page.markup("</section>\n");
  }

  private void method() throws IOException {
    String settings =
        table.settings().entrySet().stream()
            .map(
                each ->
                    each.getKey().flag()
                        + " "
                        + Setting.text(each.getValue()).replaceFirst("\\.0$", ""))
            .collect(Collectors.joining(" "));
    page.markup("<section class=\"whole\"><h2>Panel and settings</h2><dl>\n");
    page.add(
        "<dt>Panel</dt><dd>%s, with %s</dd>\n",
        table.panelName(), CallText.count(table.panel().catalog().size(), "sequence"));
    page.add("<dt>Panel's SHA-256</dt><dd><code>%s</code></dd>\n", table.panelHash());
    page.add(
        "<dt>Annotations</dt><dd>%s</dd>\n",
        table.annotationsName().isEmpty() ? "None" : table.annotationsName());
    page.add("<dt>Settings</dt><dd><code>%s</code></dd>\n", settings);
    page.add("<dt>Program</dt><dd>nearmiss %s</dd>\n</dl></section>\n", Release.VERSION);
  }

  private static String style() throws IOException {
    try (InputStream sheet = HtmlReport.class.getResourceAsStream("report.css")) {
      return new String(Objects.requireNonNull(sheet).readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
