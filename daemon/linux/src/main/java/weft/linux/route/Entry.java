package weft.linux.route;

import weft.core.net.Scope;

/** A route in its place: a table, by the kernel's number, and a destination. */
record Entry(int table, Scope scope, Route route) {}
