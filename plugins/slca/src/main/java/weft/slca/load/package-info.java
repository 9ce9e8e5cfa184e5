/** What this node sends, by destination and by reservation, from the kernel's meters. */
@NullMarked
package weft.slca.load;

import org.jspecify.annotations.NullMarked;
