/** The fast time scale: the choice among candidates by local readings, as next-hop groups. */
@NullMarked
package weft.samer.choice;

import org.jspecify.annotations.NullMarked;
