/** A running lab: real daemons in network namespaces, and the handles that drive them. */
@NullMarked
package weft.lab.mesh;

import org.jspecify.annotations.NullMarked;
