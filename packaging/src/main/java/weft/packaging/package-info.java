/** Generates the manual pages and shell completion at build time. None of it is installed. */
@NullMarked
package weft.packaging;

import org.jspecify.annotations.NullMarked;
