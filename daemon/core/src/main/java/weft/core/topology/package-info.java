/** What every node has said of itself, and the graphs that follow from it. */
@NullMarked
package weft.core.topology;

import org.jspecify.annotations.NullMarked;
