package io.nearmiss.core.sample;

import static io.nearmiss.core.sample.ReadHeaders.firstOf;

import io.nearmiss.core.sample.ReadHeaders.Said;
import io.nearmiss.core.sequence.SequenceBatch;

/**
 * Names the sample of each read of one input. The barcode comes from the input's path, or else from
 * the read's header or read group; the sample sheet's alias for it comes before any other name. Not
 * thread-safe.
 */
public final class SampleNamer implements Samples {
  /** The sample of reads that nothing assigns to one. */
  public static final String DEFAULT = "default";

  private final Origin origin;
  private final SampleSheet sheet;
  private final ReadHeaders headers = new ReadHeaders();
  private Said lastSaid = Said.NOTHING;
  private String lastSample;

  public SampleNamer(Origin origin, SampleSheet sheet) {
    this.origin = origin;
    this.sheet = sheet;
    lastSample = choose(origin, sheet, lastSaid);
  }

  /** What a path says, without regard to other inputs. */
  public static Origin originAlone(String path) {
    return new ReadsPath(path, Opening.NONE).origin();
  }

  /** Names reads by a rule, alike on the gateway and on nodes. */
  public static Samples by(Rule rule) {
    String sample = rule.sample();
    return sample != null
        ? (_, _) -> sample
        : new SampleNamer(rule.origin(), SampleSheet.ofAliases(rule.aliases()));
  }

  @Override
  public String of(SequenceBatch batch, int record) {
    Said said = headers.of(batch, record);
    if (!said.equals(lastSaid)) {
      lastSaid = said;
      lastSample = choose(origin, sheet, said);
    }
    return lastSample;
  }

  static String choose(Origin origin, SampleSheet sheet, Said said) {
    String flowCell = firstOf(said.flowCell(), origin.flowCell());
    String inPath = origin.inPath();
    // A file may join flow cells. Unless its path makes it one sample, they stay apart.
    boolean strays =
        inPath.isEmpty() && !origin.flowCell().isEmpty() && !flowCell.equals(origin.flowCell());
    String barcode = Barcodes.isBare(inPath) ? inPath : said.barcode();
    // The sheet may have given this very name to the same barcode of another flow cell.
    boolean taken = !flowCell.isEmpty() && sheet.samples().contains(origin.prefix() + barcode);
    String prefix = strays || taken ? flowCell + "/" : origin.prefix();
    return firstOf(
        stated(origin, sheet, said),
        Barcodes.isBare(inPath) ? prefix + inPath : inPath,
        said.ownName(),
        barcode.isEmpty() ? "" : prefix + barcode,
        sheet.aliasOf(said.groupName(), flowCell, origin.position()),
        said.groupName(),
        sheet.aliasOfFlowCell(flowCell, origin.position()),
        origin.own());
  }

  /** The alias that someone has given a read's barcode, sample or folder; or nothing. */
  static String stated(Origin origin, SampleSheet sheet, Said said) {
    String flowCell = firstOf(said.flowCell(), origin.flowCell());
    String pathBarcode = Barcodes.within(origin.inPath());
    // Reads that were demultiplexed again keep their old headers, which the path overrules.
    boolean overruled = !pathBarcode.isEmpty() && !pathBarcode.equals(said.barcode());
    boolean unnamed = origin.inPath().isEmpty() && said.barcode().isEmpty();
    return firstOf(
        sheet.aliasOf(overruled ? pathBarcode : said.barcode(), flowCell, origin.position()),
        sheet.aliasOf(origin.inPath(), flowCell, origin.position()),
        unnamed ? sheet.aliasOf(origin.own(), flowCell, origin.position()) : "",
        sheet.aliasOf(origin.folder(), flowCell, origin.position()),
        overruled && !said.barcode().isEmpty() ? "" : said.alias());
  }
}
