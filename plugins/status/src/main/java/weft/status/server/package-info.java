/** A TCP server for one short request, by HTTP or as a bare line, that bounds its clients. */
@NullMarked
package weft.status.server;

import org.jspecify.annotations.NullMarked;
