/** What a router tells people and programs: answers to commands, notices and counters. */
@NullMarked
package weft.core.report;

import org.jspecify.annotations.NullMarked;
