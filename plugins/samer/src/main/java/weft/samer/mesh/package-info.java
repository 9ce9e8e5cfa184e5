/**
 * The slow time scale: the candidate mesh, from advertised values alone and in integers, so that
 * all nodes agree. It touches no router state, and so runs off the router's thread.
 */
@NullMarked
package weft.samer.mesh;

import org.jspecify.annotations.NullMarked;
