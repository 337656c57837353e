package io.nearmiss.gateway.watch;

import java.nio.file.Path;
import java.nio.file.attribute.FileTime;

/** A file of reads as one scan saw it. Two sightings are equal unless it changed between them. */
record FoundFile(String name, Path path, long size, FileTime modified) {}
