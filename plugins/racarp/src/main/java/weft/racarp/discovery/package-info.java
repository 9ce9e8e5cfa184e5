/** Finding routes: the packets that wait, the requests that flood and the replies that return. */
@NullMarked
package weft.racarp.discovery;

import org.jspecify.annotations.NullMarked;
