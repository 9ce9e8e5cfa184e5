/** The radio model: who hears whom, who may send when, and what a router's driver tells it. */
@NullMarked
package weft.lab.sim.radio;

import org.jspecify.annotations.NullMarked;
