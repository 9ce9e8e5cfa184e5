/** Test traffic inside a lab's namespaces, and what was measured with it. */
@NullMarked
package weft.lab.traffic;

import org.jspecify.annotations.NullMarked;
