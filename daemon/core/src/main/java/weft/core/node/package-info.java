/** What all parts of one router share: its clock, settings, identity and sequence numbers. */
@NullMarked
package weft.core.node;

import org.jspecify.annotations.NullMarked;
