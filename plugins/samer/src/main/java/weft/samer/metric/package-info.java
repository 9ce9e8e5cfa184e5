/** What spectrum a link has to offer, and how a node advertises that. */
@NullMarked
package weft.samer.metric;

import org.jspecify.annotations.NullMarked;
