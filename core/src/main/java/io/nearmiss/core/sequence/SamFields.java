package io.nearmiss.core.sequence;

import java.util.List;

/**
 * What SAM and BAM say of a batch's records besides their names, letters and qualities.
 *
 * @param flags each record's FLAG, less the bits that describe an alignment
 * @param hasTags whether the batch's descriptions are SAM tags
 * @param readGroups the {@code @RG} lines of the input's header
 */
public record SamFields(char[] flags, boolean hasTags, List<String> readGroups) {
  public static final int PAIRED = 0x1;
  public static final int PROPER_PAIR = 0x2;
  public static final int UNMAPPED = 0x4;
  public static final int MATE_UNMAPPED = 0x8;
  public static final int REVERSE = 0x10;
  public static final int MATE_REVERSE = 0x20;
  public static final int FIRST_MATE = 0x40;
  public static final int SECOND_MATE = 0x80;
  public static final int SECONDARY = 0x100;
  public static final int FAILED_QC = 0x200;
  public static final int SUPPLEMENTARY = 0x800;

  /** The bits of a FLAG that stay true wherever the read is placed. */
  public static final int OF_THE_READ = PAIRED | FIRST_MATE | SECOND_MATE | FAILED_QC;

  /** Whether a record stands for a read, rather than for a further alignment of one. */
  public static boolean isRead(int flags) {
    return (flags & (SECONDARY | SUPPLEMENTARY)) == 0;
  }
}
