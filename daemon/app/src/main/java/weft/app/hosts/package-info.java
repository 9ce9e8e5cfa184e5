/** The optional hosts file of the mesh's node names. */
@NullMarked
package weft.app.hosts;

import org.jspecify.annotations.NullMarked;
