/** What the host adds to the announcements, or takes from them. It runs on the loop. */
@NullMarked
package weft.app.gateway;

import org.jspecify.annotations.NullMarked;
