/** The spectrum source for software-defined radios: its settings, its loop and its command. */
@NullMarked
package weft.sdr;

import org.jspecify.annotations.NullMarked;
