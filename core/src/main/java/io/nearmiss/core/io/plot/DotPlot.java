package io.nearmiss.core.io.plot;

import io.nearmiss.core.hit.AlignedLetters;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Segment;
import io.nearmiss.core.io.plot.Canvas.Anchor;
import io.nearmiss.core.io.plot.Canvas.Lettering;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Catalog;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A dot plot with the targets across and the queries up. It takes any number of hits in constant
 * memory. One thread at a time.
 */
public final class DotPlot {
  /** A picture format. */
  public enum Format {
    PNG,
    SVG;

    /** The format that a file name's extension asks for. */
    public static Format ofFile(String name) {
      for (Format format : values()) {
        if (name.toUpperCase(Locale.ROOT).endsWith("." + format)) {
          return format;
        }
      }
      throw new BadSettingException("a plot's name must end in .png or .svg, unlike " + name);
    }
  }

  private static final int SIDE = 860;
  private static final int LEFT = 90;
  private static final int TOP = 70;
  private static final int RIGHT = LEFT + SIDE;
  private static final int BOTTOM = TOP + SIDE;
  private static final int SIZE = 1000;

  /** Okabe and Ito's blue and vermilion, which stay apart in the common colour blindnesses. */
  private static final int FORWARD = 0x0072b2;

  private static final int REVERSE = 0xd55e00;
  private static final int FRAME = 0x333333;
  private static final int BOUNDARY = 0xcccccc;

  private final PlotAxis queries;
  private final PlotAxis targets;
  private final String title;
  private final Density density = new Density(SIDE);
  private long hitCount;

  /** Null for hits without gaps, which break at each gap and so understate what is aligned. */
  private @Nullable AlignedLetters aligned;

  private final long queryLetters;
  private final long targetLetters;

  public DotPlot(Catalog queries, Catalog targets, String title) {
    this.queries = new PlotAxis(queries, SIDE);
    this.targets = new PlotAxis(targets, SIDE);
    this.title = title;
    queryLetters = queries.totalLetters();
    targetLetters = targets.totalLetters();
  }

  /** A plot whose heading tells the search's settings and, with gaps, how much is aligned. */
  public static DotPlot of(Catalog queries, Catalog targets, SearchSpec spec) {
    String title = "Window " + spec.window() + ", k = " + spec.k();
    var plot = new DotPlot(queries, targets, spec.isGapped() ? title + ", with gaps" : title);
    plot.aligned = spec.isGapped() ? new AlignedLetters() : null;
    return plot;
  }

  /** Adds the hits of a batch that begins with this query. */
  public void add(HitBatch hits, int firstQuery) {
    long halfPixel = (long) (Math.min(queries.lettersPerPixel(), targets.lettersPerPixel()) / 2);
    for (int hit = 0; hit < hits.size(); hit++) {
      int query = firstQuery + hits.record(hit);
      int target = hits.sequence(hit);
      boolean reverse = hits.reverse(hit);
      Segment.forEach(hits, hit, halfPixel, segment -> addLine(query, target, reverse, segment));
    }
    hitCount += hits.size();
    if (aligned != null) {
      aligned.add(hits, firstQuery);
    }
  }

  private void addLine(int query, int target, boolean reverse, Segment segment) {
    double low = queries.at(query, segment.queryStart());
    double high = queries.at(query, segment.queryEnd());
    density.addLine(
        reverse,
        targets.at(target, segment.targetStart()),
        reverse ? high : low,
        targets.at(target, segment.targetEnd()),
        reverse ? low : high,
        segment.queryEnd() - segment.queryStart());
  }

  /** Leaves the stream open. */
  public void write(Format format, OutputStream out) throws IOException {
    (format == Format.SVG ? draw(new SvgCanvas(SIZE, SIZE)) : drawPng()).writeTo(out);
  }

  private Canvas drawPng() throws IOException {
    try {
      return draw(new PngCanvas(SIZE, SIZE));
    } catch (RuntimeException | LinkageError | InternalError e) {
      throw new IOException(
          "cannot draw a PNG, which needs fontconfig and a font; SVG needs neither (" + e + ")", e);
    }
  }

  private Canvas draw(Canvas canvas) {
    drawSequences(canvas);
    Density.Shade[] shades =
        density.shades(Math.min(queries.lettersPerPixel(), targets.lettersPerPixel()));
    for (int i = 0; i < shades.length; i++) {
      float below = i + 1 < shades.length ? shades[i + 1].least() : Float.POSITIVE_INFINITY;
      drawHits(canvas, true, shades[i], below);
      drawHits(canvas, false, shades[i], below);
    }
    drawScales(canvas);
    drawHeading(canvas);
    return canvas;
  }

  private void drawHits(Canvas canvas, boolean reverse, Density.Shade shade, float below) {
    canvas.beginMarks(reverse ? REVERSE : FORWARD, shade.opacity(), shade.width());
    for (int y = 0; y < SIDE; y++) {
      int run = 0;
      for (int x = 0; x <= SIDE; x++) {
        float letters = x < SIDE ? density.at(reverse, x, y) : 0;
        if (letters >= shade.least() && letters < below) {
          run++;
        } else if (run > 0) {
          canvas.marks(LEFT + x - run, BOTTOM - 1 - y, run);
          run = 0;
        }
      }
    }
    canvas.endMarks();
  }

  private void drawSequences(Canvas canvas) {
    for (PlotAxis.Stretch target : targets.stretches()) {
      canvas.line(LEFT + target.from(), TOP, LEFT + target.from(), BOTTOM, BOUNDARY);
      canvas.line(LEFT + target.to(), TOP, LEFT + target.to(), BOTTOM, BOUNDARY);
      double middle = LEFT + (target.from() + target.to()) / 2;
      canvas.text(target.name(), middle, TOP - 8, new Lettering(12, Anchor.MIDDLE, false));
    }
    for (PlotAxis.Stretch query : queries.stretches()) {
      canvas.line(LEFT, BOTTOM - query.from(), RIGHT, BOTTOM - query.from(), BOUNDARY);
      canvas.line(LEFT, BOTTOM - query.to(), RIGHT, BOTTOM - query.to(), BOUNDARY);
      double middle = BOTTOM - (query.from() + query.to()) / 2;
      canvas.text(query.name(), RIGHT + 18, middle, new Lettering(12, Anchor.MIDDLE, true));
    }
  }

  private void drawScales(Canvas canvas) {
    canvas.line(LEFT - 1, TOP - 1, RIGHT, TOP - 1, FRAME);
    canvas.line(LEFT - 1, BOTTOM, RIGHT, BOTTOM, FRAME);
    canvas.line(LEFT - 1, TOP - 1, LEFT - 1, BOTTOM, FRAME);
    canvas.line(RIGHT, TOP - 1, RIGHT, BOTTOM, FRAME);
    for (PlotAxis.Tick tick : targets.ticks()) {
      canvas.line(LEFT + tick.at(), BOTTOM, LEFT + tick.at(), BOTTOM + 6, FRAME);
      canvas.text(
          tick.label(), LEFT + tick.at(), BOTTOM + 22, new Lettering(13, Anchor.MIDDLE, false));
    }
    for (PlotAxis.Tick tick : queries.ticks()) {
      double y = BOTTOM - tick.at();
      canvas.line(LEFT - 7, y, LEFT - 1, y, FRAME);
      canvas.text(tick.label(), LEFT - 11, y + 5, new Lettering(13, Anchor.END, false));
    }
    canvas.text(
        "Target: " + targets.title(),
        LEFT + SIDE / 2.0,
        BOTTOM + 50,
        new Lettering(15, Anchor.MIDDLE, false));
    canvas.text(
        "Query: " + queries.title(), 24, TOP + SIDE / 2.0, new Lettering(15, Anchor.MIDDLE, true));
  }

  private void drawHeading(Canvas canvas) {
    String count = String.format(Locale.ROOT, "%,d hit%s", hitCount, hitCount == 1 ? "" : "s");
    canvas.text(
        title + ": " + count,
        LEFT,
        aligned == null ? 32 : 22,
        new Lettering(16, Anchor.START, false));
    if (aligned != null) {
      canvas.text(
          aligned.of(queryLetters, targetLetters).inWords(),
          LEFT,
          42,
          new Lettering(14, Anchor.START, false));
    }
    drawKey(canvas, RIGHT - 280, FORWARD, "same strand");
    drawKey(canvas, RIGHT - 145, REVERSE, "opposite strand");
  }

  private static void drawKey(Canvas canvas, int x, int colour, String meaning) {
    canvas.beginMarks(colour, 1, 4);
    canvas.marks(x, 27, 20);
    canvas.endMarks();
    canvas.text(meaning, x + 30, 32, new Lettering(13, Anchor.START, false));
  }
}
