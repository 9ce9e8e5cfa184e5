/** The mesh as an immutable graph of advertised values, and shortest paths over it. */
@NullMarked
package weft.core.graph;

import org.jspecify.annotations.NullMarked;
