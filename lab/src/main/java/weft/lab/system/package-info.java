/** The machine under the lab: programs, network namespaces and privileges. */
@NullMarked
package weft.lab.system;

import org.jspecify.annotations.NullMarked;
