/** What lies between the nodes: bridges, range, loss, rate, delay and shared airtime. */
@NullMarked
package weft.lab.air;

import org.jspecify.annotations.NullMarked;
