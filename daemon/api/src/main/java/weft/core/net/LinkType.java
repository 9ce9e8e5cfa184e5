package weft.core.net;

/** What an interface's links are made of. Only wireless links interfere with each other. */
public enum LinkType {
  WIRELESS,
  WIRED,
  TUNNEL
}
