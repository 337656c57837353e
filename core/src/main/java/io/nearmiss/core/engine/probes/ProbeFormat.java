package io.nearmiss.core.engine.probes;

import io.nearmiss.core.io.write.StretchFormat;

/** How probes are written. Coordinates are 0-based and half-open in all of them. */
public final class ProbeFormat {
  private ProbeFormat() {}

  public static String header(StretchFormat format) {
    return format == StretchFormat.TSV
        ? "#target\tstart\tend\tsequence\tgc_percent\ttm_celsius\n"
        : "";
  }

  public static String regionHeader(StretchFormat format) {
    return format == StretchFormat.TSV
        ? "#target\tstart\tend\trank\tlength\tprobes\tgc_percent\n"
        : "";
  }

  public static String text(StretchFormat format, Regions.Region region, int rank) {
    String gc = tenths(region.gcPercent());
    String bed = region.target() + '\t' + region.start() + '\t' + region.end() + '\t' + rank;
    return switch (format) {
      case TSV -> bed + '\t' + region.bases().length() + '\t' + region.probes() + '\t' + gc + '\n';
      case BED -> bed + '\n';
      case FASTA ->
          ">%s:%s-%s rank=%s probes=%s gc=%s\n%s\n"
              .formatted(
                  region.target(),
                  region.start(),
                  region.end(),
                  rank,
                  region.probes(),
                  gc,
                  region.bases());
    };
  }

  public static String text(StretchFormat format, Probe probe) {
    String gc = tenths(probe.gcPercent());
    String tm = tenths(probe.meltingCelsius());
    String bed = probe.target() + '\t' + probe.start() + '\t' + probe.end() + '\t' + probe.bases();
    return switch (format) {
      case TSV -> bed + '\t' + gc + '\t' + tm + '\n';
      case BED -> bed + '\n';
      case FASTA ->
          ">%s:%s-%s gc=%s tm=%s\n%s\n"
              .formatted(probe.target(), probe.start(), probe.end(), gc, tm, probe.bases());
    };
  }

  /** Many times quicker than a format string, for a genome has millions of probes. */
  private static String tenths(double value) {
    long rounded = Math.round(10 * value);
    return (rounded < 0 ? "-" : "") + Math.abs(rounded / 10) + '.' + Math.abs(rounded % 10);
  }
}
