/** Where sweep text comes from: a file, a FIFO or a child process. No read blocks. */
@NullMarked
package weft.sdr.feed;

import org.jspecify.annotations.NullMarked;
