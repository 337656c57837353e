package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.finding.Findings;
import io.nearmiss.core.finding.SampleFindings;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.sample.SampleType;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Catalog;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * The answer of a detection: every sample's rows, in an order that depends only on their names. The
 * command and a run both write their outputs from this. Immutable.
 *
 * @param controls those of the whole detection, even in one sample's part
 */
public record CallTable(
    Findings findings,
    Origin origin,
    List<SampleCalls> samples,
    List<SampleCalls> controls,
    Map<String, List<CallRow>> rowsBySample) {
  /**
   * What the report says of where the calls come from.
   *
   * @param run empty if it has no name
   * @param incomplete why the calls do not rest on all of the input; empty if they do
   */
  public record Origin(
      String panelName,
      SearchSpec spec,
      String run,
      @Nullable LocalDate date,
      List<String> incomplete) {}

  /**
   * Joins calls to their annotations and to each other.
   *
   * @param samples in any order, with those that have no calls or no reads
   */
  public static CallTable of(
      Findings findings, String panelName, SearchSpec spec, Collection<SampleCalls> samples) {
    Catalogue catalogue = findings.catalogue();
    List<SampleCalls> sorted =
        samples.stream()
            .map(sample -> sample.listedBy(findings))
            .sorted(Comparator.comparing(SampleCalls::name, SampleCalls.NAME_ORDER))
            .toList();
    var contamination = new Contamination(catalogue, sorted);
    Map<String, List<CallRow>> rows = new HashMap<>();
    for (SampleCalls sample : sorted) {
      rows.put(
          sample.name(),
          sample.calls().stream()
              .map(call -> row(sample, call, catalogue, contamination))
              .toList());
    }
    List<SampleCalls> marked =
        sorted.stream().filter(sample -> sample.type() != SampleType.TEST_SAMPLE).toList();
    return new CallTable(
        findings, new Origin(panelName, spec, "", null, List.of()), sorted, marked, rows);
  }

  private static CallRow row(
      SampleCalls sample, Call call, Catalogue catalogue, Contamination contamination) {
    Catalog catalog = catalogue.panel().catalog();
    Map<Change, Annotation> named =
        new TreeMap<>(Comparator.comparingInt(Change::start).thenComparing(Change::bases));
    for (Catalogue.Met met : catalogue.met(call.target(), call.changes(), call.mixed())) {
      met.changes()
          .forEach(each -> named.merge(each, met.rule().entry().annotation(), Annotation::and));
    }
    return new CallRow(
        sample.name(),
        catalog.name(call.target()),
        call,
        call.alternatives().stream().map(catalog::name).toList(),
        call.linked().stream().map(catalog::name).toList(),
        catalogue.ofTarget(call.target()),
        named,
        contamination.control(sample, call),
        contamination.leak(sample, call).stream().toList());
  }

  /** One sample's part, whose rows still name controls. It is empty for an unknown name. */
  public CallTable only(String sample) {
    List<SampleCalls> one = samples.stream().filter(each -> each.name().equals(sample)).toList();
    return new CallTable(findings, origin, one, controls, rowsBySample);
  }

  /** The same calls, with what the report is headed by. */
  public CallTable ofRun(String run, LocalDate date, List<String> incomplete) {
    var named = new Origin(origin.panelName, origin.spec, run, date, incomplete);
    return new CallTable(findings, named, samples, controls, rowsBySample);
  }

  /** Why the calls do not rest on all of the input; empty if they do. */
  public List<String> incomplete() {
    return origin.incomplete;
  }

  public Catalogue catalogue() {
    return findings.catalogue();
  }

  public SampleSummary summary(SampleCalls sample) {
    return SampleSummary.of(this, sample);
  }

  SampleFindings findings(SampleCalls sample) {
    return findings.of(sample.name(), sample.calls(), sample.assembly(), sample.reads() > 0);
  }

  /** By sample, and then by target. */
  public List<CallRow> rows() {
    return samples.stream().flatMap(sample -> rowsOf(sample).stream()).toList();
  }

  public List<CallRow> rowsOf(SampleCalls sample) {
    return rowsBySample.getOrDefault(sample.name(), List.of());
  }

  /** In UTF-8. */
  public byte[] bytes(CallFormat format) {
    var out = new ByteArrayOutputStream();
    try (var text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8))) {
      switch (format) {
        case TSV, CSV -> text.write(PlainCalls.calls(this, format == CallFormat.CSV));
        case CONSENSUS -> PlainCalls.consensus(this, text);
        case JSON -> JsonCalls.write(this, text);
        case HAMRONIZATION -> Hamronization.write(this, text);
        case TABLE -> TerminalCalls.write(this, text);
        case VCF -> VcfCalls.write(this, text);
        case HTML -> HtmlReport.write(this, text);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  Panel panel() {
    return catalogue().panel();
  }

  String panelName() {
    return origin.panelName;
  }

  List<Annotations.Source> sources() {
    return catalogue().annotations().sources();
  }

  /** The settings that shape calls, in the order of their declaration. */
  Map<Setting<?>, Object> settings() {
    Map<Setting<?>, Object> settings = new LinkedHashMap<>();
    for (Setting<?> setting : Mode.DETECT.settings()) {
      Object value = origin.spec.find(setting);
      if (value != null) {
        settings.put(setting, value);
      }
    }
    return settings;
  }

  /**
   * The SHA-256 of the panel as FASTA with bare names and one line of capitals for each, so that it
   * does not depend on compression, line lengths or an index.
   */
  String panelHash() {
    Panel panel = panel();
    var digest = DigestUtils.getSha256Digest();
    for (int target = 0; target < panel.catalog().size(); target++) {
      String record = ">" + panel.catalog().name(target) + "\n" + panel.letters(target) + "\n";
      digest.update(record.getBytes(StandardCharsets.UTF_8));
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
