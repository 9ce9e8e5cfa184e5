package weft.lab.topology;

/** The routing daemon that a node runs. */
public enum Daemon {
  WEFT,
  OLSRD,
  BABELD,
  /** BIRD 2 with OSPF and BFD. */
  BIRD,
  NONE
}
