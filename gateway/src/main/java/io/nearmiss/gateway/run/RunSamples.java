package io.nearmiss.gateway.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.sample.Opening;
import io.nearmiss.core.sample.SampleGroups;
import io.nearmiss.core.sample.SampleGroups.Input;
import io.nearmiss.core.sample.SampleNamer;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.sample.Samples;
import io.nearmiss.gateway.api.InputRequest;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.store.InputRow.Source;
import io.nearmiss.gateway.store.InputTable;
import io.nearmiss.gateway.store.RunStore;
import io.nearmiss.gateway.store.legacy.SheetsV1;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run's {@link SampleGroups}, stored with its inputs so that a restart renames nothing. */
public final class RunSamples {
  /** Which inputs make up each sample, and what was kept apart or not applied. */
  public record View(
      List<SampleGroups.Listing> samples, List<String> warnings, @Nullable String sampleSheet) {}

  private final InputTable table;
  private final SampleSheet sheet;
  private final @Nullable String sheetText;
  private final boolean namesFiles;
  private final InputLimits limits;
  private @Nullable SampleGroups loaded;

  RunSamples(RunStore store, RunSettings settings, InputLimits limits) {
    table = store.inputs();
    sheet = settings.sheet(store.hasFirstSheetRules() ? SheetsV1::read : SampleSheet::parse);
    sheetText = settings.sampleSheet();
    namesFiles = settings.spec().makesCalls();
    this.limits = limits;
  }

  SampleSheet sheet() {
    return sheet;
  }

  public View view() {
    return new View(
        groups().listing(),
        Stream.concat(sheet.warnings().stream(), groups().notes().stream()).toList(),
        sheetText);
  }

  /** Looks at the start of an input, and closes the stream. */
  public Opening openingOf(InputStream start, String name) {
    return Opening.of(start, name, limits, namesFiles);
  }

  public Opening openingOf(Path file) {
    return Opening.of(file, limits, namesFiles);
  }

  boolean isSettled(String name) {
    Input known = groups().find(name);
    return known != null && known.settled() != null;
  }

  /** Makes an input known before it is read, so that others are named with it in mind. */
  synchronized void expect(String name, String path, Opening opening) {
    if (!isSettled(name)) {
      groups().add(new Input(name, path, opening, null));
    }
  }

  synchronized void save(String name) {
    table.setNaming(name, Json.text(Objects.requireNonNull(groups().find(name))));
  }

  /**
   * How an input's reads are named.
   *
   * @param start looks at its first read; null once some of its reads are stored
   */
  Samples.Rule rule(InputRequest request, @Nullable Supplier<Opening> start) {
    String name = request.name();
    Samples.Origin origin =
        request.sample() != null || request.source() == Source.SOCKET
            ? SampleNamer.originAlone(name)
            : settle(name, start == null ? null : start.get());
    String own = request.defaultSample();
    return new Samples.Rule(
        name, request.sample(), sheet.aliases(), own == null ? origin : origin.withOwn(own));
  }

  private synchronized Samples.Origin settle(String name, @Nullable Opening seen) {
    Input known = groups().find(name);
    if (known == null) {
      groups().add(new Input(name, name, Objects.requireNonNullElse(seen, Opening.NONE), null));
    } else if (seen != null) {
      // The sender may have counted more reads than are looked at here.
      long reads = seen.reads() > 0 ? seen.reads() : known.opening().reads();
      groups().add(new Input(name, known.path(), seen.withReads(reads), null));
    }
    Samples.Origin origin = groups().settle(name);
    save(name);
    return origin;
  }

  private synchronized SampleGroups groups() {
    SampleGroups groups = loaded;
    if (groups == null) {
      groups = new SampleGroups(sheet, namesFiles);
      for (String json : table.namings()) {
        groups.add(Json.parse(json.getBytes(UTF_8), Input.class));
      }
      loaded = groups;
    }
    return groups;
  }
}
