/**
 * The library's public API: start at {@link io.nearmiss.Matcher}. Every other package is internal
 * and may change in any release.
 */
@NullMarked
package io.nearmiss;

import org.jspecify.annotations.NullMarked;
