package io.nearmiss.core.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import io.nearmiss.core.marker.Release;
import io.nearmiss.core.search.Setting;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The calls as one printable page that needs no other file and runs no script. The page is
 * report.mustache.
 */
final class HtmlReport {
  private static final Mustache.Compiler TEMPLATES =
      Mustache.compiler()
          .emptyStringIsFalse(true)
          .withFormatter(value -> CallText.oneLine(value.toString()))
          .withLoader(HtmlReport::resource);

  private HtmlReport() {}

  static void write(CallTable table, Writer out) throws IOException {
    List<HtmlSample> samples =
        IntStream.range(0, table.samples().size())
            .mapToObj(i -> new HtmlSample(table, table.samples().get(i), i))
            .toList();
    boolean alone = samples.size() == 1;
    String subject = alone ? samples.getFirst().name() : CallText.count(samples.size(), "sample");
    String settings =
        table.settings().entrySet().stream()
            .map(
                each ->
                    each.getKey().flag()
                        + " "
                        + Setting.text(each.getValue()).replaceFirst("\\.0$", ""))
            .collect(Collectors.joining(" "));
    boolean hasFindings =
        !table.catalogue().annotations().schemes().isEmpty()
            || (!samples.isEmpty() && !samples.getFirst().findings().summary().drugs().isEmpty());
    Map<String, Object> page =
        Map.of(
            "table",
            table,
            "title",
            subject + " against " + table.panelName(),
            "hasFindings",
            hasFindings,
            "samples",
            samples,
            "detailed",
            samples.stream()
                .filter(each -> alone || each.hasGenes() || each.findings().hasDrugs())
                .toList(),
            "controls",
            table.controls().stream().map(each -> new HtmlSample(table, each, 0)).toList(),
            "hasNegativeControl",
            table.controls().stream().anyMatch(each -> each.type().isNegative()),
            "panelSize",
            CallText.count(table.panel().catalog().size(), "sequence"),
            "settings",
            settings,
            "version",
            Release.VERSION);
    try (Reader template = resource("report.mustache")) {
      TEMPLATES.compile(template).execute(page, out);
    }
  }

  private static Reader resource(String name) {
    return new InputStreamReader(
        Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name)), UTF_8);
  }
}
