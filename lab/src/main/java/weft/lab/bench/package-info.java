/** {@code weft lab bench}: Weft and its peers, measured alike on the same meshes. */
@NullMarked
package weft.lab.bench;

import org.jspecify.annotations.NullMarked;
